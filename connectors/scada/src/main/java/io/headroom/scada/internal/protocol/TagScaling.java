package io.headroom.scada.internal.protocol;

import io.headroom.settings.internal.yaml.NumberRange;
import io.headroom.settings.internal.yaml.YamlSection;

/** Converts between a device's raw number and a tag's value, which is {@code offset + scale × raw}. */
record TagScaling(double scale, double offset) {
    static TagScaling of(YamlSection tag) {
        double scale = tag.number("scale", NumberRange.ANY, 1);
        if (scale == 0) {
            throw tag.error("scale", "scale must not be zero");
        }
        return new TagScaling(scale, tag.number("offset", NumberRange.ANY, 0));
    }

    TagSample toSample(double raw) {
        return TagSample.of(offset + scale * raw);
    }

    double toRaw(double value) {
        return (value - offset) / scale;
    }
}
