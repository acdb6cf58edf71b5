package io.headroom.jobs.internal.flink;

import io.headroom.engine.internal.stage.RawRecord;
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

    static Parcel of(RawRecord raw, String stageKey) {
        var parcel = new Parcel();
        parcel.stageKey = stageKey;
        parcel.topic = raw.topic();
        parcel.partition = raw.partition();
        parcel.offset = raw.offset();
        parcel.key = raw.key();
        parcel.value = raw.value();
        return parcel;
    }

    RawRecord toRawRecord() {
        return new RawRecord(topic, partition, offset, key, value);
    }
}
