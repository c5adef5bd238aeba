/* The window as DPF's UI, compiled with DPF's own code once for each format. */
#include "DistrhoUIMain.cpp"

#include <algorithm>

extern "C" {
#include "plugin/dpf/window.h"
}

START_NAMESPACE_DISTRHO

effect *effect_of(void *plugin);

class EveUI final : public UI
{
  public:
    EveUI() : UI(WINDOW_WIDTH, WINDOW_HEIGHT)
    {
        const window_host host = {
            this,
            [](void *ui, size_t control, bool begin) {
                static_cast<EveUI *>(ui)->editParameter(uint32_t(control), begin);
            },
            [](void *ui, size_t control, float value) {
                static_cast<EveUI *>(ui)->setParameterValue(uint32_t(control), value);
            },
            [](void *ui) { static_cast<EveUI *>(ui)->browse(); },
            [](void *ui, float factor) {
                static_cast<EveUI *>(ui)->resize(factor * static_cast<EveUI *>(ui)->scale());
            }};
        effect *instance = effect_of(getPluginInstancePointer());
        panel = instance && getContext() ? window_new(instance, &host) : nullptr;
        loadSharedResources();
        setGeometryConstraints(uint(WINDOW_WIDTH * LEAST_SCALE), uint(WINDOW_HEIGHT * LEAST_SCALE),
                               true);
        if (getScaleFactor() != 1)
            resize(float(getScaleFactor()));
    }

    ~EveUI() override
    {
        window_free(panel);
    }

  private:
    static constexpr float LEAST_SCALE = 0.75f, MOST_SCALE = 5;
    window *panel;
    Size<uint> painted;
    bool stale = false;

    float
    scale() const
    {
        return std::min(float(getWidth()) / WINDOW_WIDTH, float(getHeight()) / WINDOW_HEIGHT);
    }

    void
    resize(float wanted)
    {
        wanted = std::clamp(wanted, LEAST_SCALE, MOST_SCALE);
        setSize(uint(std::lround(WINDOW_WIDTH * wanted)),
                uint(std::lround(WINDOW_HEIGHT * wanted)));
    }

    void
    browse()
    {
        FileBrowserOptions options;
        options.title = "Load a growl";
        openFileBrowser(options);
    }

    template <class Event>
    bool
    send(pointer_action action, const Event &event, double steps = 0)
    {
        const pointer_event pointer = {
            action,       float(event.pos.getX()) / scale(), float(event.pos.getY()) / scale(),
            float(steps), (event.mod & kModifierShift) != 0, event.time};
        if (panel)
            window_point(panel, &pointer);
        repaint();
        return true;
    }

    bool
    onMouse(const MouseEvent &event) override
    {
        return event.button == 1 && send(event.press ? POINTER_PRESS : POINTER_RELEASE, event);
    }

    bool
    onMotion(const MotionEvent &event) override
    {
        return send(POINTER_MOVE, event);
    }
    bool
    onScroll(const ScrollEvent &event) override
    {
        return send(POINTER_WHEEL, event, event.delta.getY());
    }

    void
    uiFileBrowserSelected(const char *path) override
    {
        if (panel && path)
            window_load(panel, path);
    }

    /* The window reads both from the effect. */
    void
    parameterChanged(uint32_t, float) override
    {
    }
    void
    stateChanged(const char *, const char *) override
    {
    }

    void
    uiIdle() override
    {
        if ((panel && window_refresh(panel)) || stale)
            repaint();
    }

    void
    onNanoDisplay() override
    {
        /* Mesa takes on a new size only after it has shown a picture. */
        stale = getSize() != painted;
        painted = getSize();
        NanoVG::scale(scale(), scale());
        fontFace(NANOVG_DEJAVU_SANS_TTF);
        if (panel)
            window_paint(panel, getContext());
    }
};

UI *
createUI()
{
    return new EveUI;
}

END_NAMESPACE_DISTRHO
