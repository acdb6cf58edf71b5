package io.headroom.scada.internal.link;

import io.headroom.settings.internal.yaml.Range;
import io.headroom.settings.internal.yaml.Section;

/** Converts between a device's raw number and a tag's value, which is {@code offset + scale × raw}. */
record Scaling(double scale, double offset) {
    static Scaling of(Section tag) {
        double scale = tag.number("scale", Range.ANY, 1);
        if (scale == 0) {
            throw tag.error("scale", "scale must not be zero");
        }
        return new Scaling(scale, tag.number("offset", Range.ANY, 0));
    }

    Sample value(double raw) {
        return Sample.of(offset + scale * raw);
    }

    double raw(double value) {
        return (value - offset) / scale;
    }
}
