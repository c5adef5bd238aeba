/* The effect as DPF's Plugin, compiled with DPF's own code once for each format. */
extern "C" {
#include "plugin/core/host.h"
#include "plugin/dpf/effect.h"
}

/* Ardour hangs if it is told of new values while it loads a preset. It reads them by itself. */
#include "src/travesty/edit_controller.h"
#define V3_RESTART_PARAM_VALUES_CHANGED (host_is_ardour() ? 0 : V3_RESTART_PARAM_VALUES_CHANGED)

#define clap_entry dpf_clap_entry /* clap.c stands in front of it */
#include "DistrhoPluginMain.cpp"
#include "extra/Base64.hpp"

START_NAMESPACE_DISTRHO

static const char STYLE_KEY[] = "own-style";

class EvePlugin final : public Plugin
{
  public:
    /* NULL in the instance that DPF makes only to ask for names, and when out of memory. */
    effect *const instance;

    EvePlugin() : Plugin(N_CONTROLS, 0, 1), instance(isDummyInstance() ? nullptr : effect_new())
    {
        sampleRateChanged(getSampleRate());
    }

    ~EvePlugin() override
    {
        effect_free(instance);
    }

  private:
    const char *
    getLabel() const override
    {
        return "eve";
    }
    const char *
    getDescription() const override
    {
        return "Makes a clean voice growl.";
    }
    const char *
    getMaker() const override
    {
        return "eve";
    }
    const char *
    getLicense() const override
    {
        return "GPL-3.0-or-later";
    }
    uint32_t
    getVersion() const override
    {
        return d_version(EVE_VERSION_MAJOR, EVE_VERSION_MINOR, EVE_VERSION_PATCH);
    }
    int64_t
    getUniqueId() const override
    {
        return d_cconst('e', 'v', 'e', 'G');
    }

    void
    initAudioPort(bool input, uint32_t index, AudioPort &port) override
    {
        port.groupId = kPortGroupStereo;
        Plugin::initAudioPort(input, index, port);
    }

    void
    initParameter(uint32_t index, Parameter &parameter) override
    {
        const eve_param_info &info = CONTROLS[index].info;
        if (index == CONTROL_BYPASS)
            return parameter.initDesignation(kParameterDesignationBypass);
        parameter.hints = kParameterIsAutomatable | (info.whole ? kParameterIsInteger : 0);
        parameter.name = CONTROLS[index].label;
        parameter.symbol = info.name;
        parameter.unit = info.unit;
        parameter.description = info.summary;
        parameter.ranges = ParameterRanges(float(info.initial), float(info.min), float(info.max));
        if (!info.choices)
            return;
        ParameterEnumerationValues &menu = parameter.enumValues;
        menu.count = uint8_t(info.max + 1);
        menu.restrictedMode = true;
        menu.values = new ParameterEnumerationValue[menu.count];
        for (uint8_t i = 0; i < menu.count; i++)
            menu.values[i] = ParameterEnumerationValue(i, info.choices[i]);
    }

    float
    getParameterValue(uint32_t index) const override
    {
        return instance ? effect_control(instance, index) : float(CONTROLS[index].info.initial);
    }

    void
    setParameterValue(uint32_t index, float value) override
    {
        if (instance)
            effect_set_control(instance, index, value);
    }

    void
    initState(uint32_t, State &state) override
    {
        state.key = STYLE_KEY;
        state.hints = kStateIsBase64Blob | kStateIsOnlyForDSP;
    }

    String
    getState(const char *) const override
    {
        size_t n_bytes = 0;
        void *bytes = instance ? effect_save(instance, &n_bytes) : nullptr;
        String text = bytes ? String::asBase64(bytes, n_bytes) : String();
        std::free(bytes);
        return text;
    }

    void
    setState(const char *, const char *text) override
    {
        const std::vector<uint8_t> bytes = d_getChunkFromBase64String(text);
        if (instance)
            effect_restore(instance, bytes.data(), bytes.size());
    }

    void
    sampleRateChanged(double rate_hz) override
    {
        if (!instance)
            return;
        effect_set_rate(instance, rate_hz);
#if DISTRHO_PLUGIN_WANT_LATENCY
        setLatency(uint32_t(effect_latency(instance)));
#endif
    }

    void
    activate() override
    {
        if (instance)
            effect_reset(instance);
    }

    void
    run(const float **in, float **out, uint32_t n_frames) override
    {
        const TimePosition &time = getTimePosition();
        if (instance)
            effect_process(instance, in, out, n_frames, time.playing, int64_t(time.frame));
        for (size_t c = 0; !instance && c < DISTRHO_PLUGIN_NUM_OUTPUTS; c++)
            std::fill_n(out[c], n_frames, 0.0f);
    }
};

Plugin *
createPlugin()
{
    return new EvePlugin;
}

effect *
effect_of(void *plugin)
{
    return static_cast<EvePlugin *>(plugin)->instance;
}

END_NAMESPACE_DISTRHO
