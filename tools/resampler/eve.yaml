# OpenUtau's manifest for eve-resampler. It goes beside eve.sh in the Resamplers folder.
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
    type: Numerical
    min: 0
    max: 20
    default_value: 0
    is_flag: true
    flag: Es
    skip_output_if_default: true
