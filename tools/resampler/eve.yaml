# OpenUtau's manifest for eve-resampler. It goes in the Resamplers folder, beside eve.sh or
# eve-resampler.exe and under the same name.
# The filter is off so that the real resampler's flags reach it.
expression_filter: false
expressions:
  evgr:
    name: eve growl amount
    abbr: evgr
    type: Numerical
    min: 0
    max: 100
    default_value: 0
    is_flag: true
    flag: Eg
    skip_output_if_default: true
  evst:
    name: eve growl style
    abbr: evst
    type: Options
    min: 0
    max: 9
    default_value: 0
    is_flag: true
    # The first is the default. Projects store a place in this list, so add your own at its end.
    options:
      - ""
      - "Es[growl]"
      - "Es[distortion]"
      - "Es[rattle]"
      - "Es[grunt]"
      - "Es[scream]"
      - "Es[fry]"
      - "Es[throat]"
      - "Es[breathy]"
      - "Es[yell]"
