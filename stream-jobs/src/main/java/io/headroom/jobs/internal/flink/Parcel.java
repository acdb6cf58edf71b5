package io.headroom.jobs.internal.flink;

import io.headroom.engine.internal.stage.Letter;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.jspecify.annotations.Nullable;

/**
 * A raw record with the stage key that it is routed to, as it travels between Flink operators. The fields are public
 * and mutable so that Flink serialises the class as a POJO and does not fall back to Kryo.
 */
public final class Parcel {
    static final TypeInformation<Parcel> TYPE = Types.POJO(Parcel.class);

    public String stageKey = "";
    public String topic = "";
    public int partition;
    public long offset;
    public byte @Nullable [] key;
    public byte @Nullable [] value;

    static Parcel of(Letter letter, String stageKey) {
        var parcel = new Parcel();
        parcel.stageKey = stageKey;
        parcel.topic = letter.topic();
        parcel.partition = letter.partition();
        parcel.offset = letter.offset();
        parcel.key = letter.key();
        parcel.value = letter.value();
        return parcel;
    }

    Letter letter() {
        return new Letter(topic, partition, offset, key, value);
    }
}
