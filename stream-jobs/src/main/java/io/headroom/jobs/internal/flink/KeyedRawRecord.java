package io.headroom.jobs.internal.flink;

import io.headroom.engine.internal.stage.RawRecord;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.jspecify.annotations.Nullable;

/**
 * A raw record with the stage key that it is routed to, as it travels between Flink operators. The fields are public
 * and mutable so that Flink serialises the class as a POJO and does not fall back to Kryo.
 */
public final class KeyedRawRecord {
    static final TypeInformation<KeyedRawRecord> TYPE = Types.POJO(KeyedRawRecord.class);

    public String stageKey = "";
    public String topic = "";
    public int partition;
    public long offset;
    public byte @Nullable [] key;
    public byte @Nullable [] value;

    static KeyedRawRecord of(RawRecord raw, String stageKey) {
        var keyed = new KeyedRawRecord();
        keyed.stageKey = stageKey;
        keyed.topic = raw.topic();
        keyed.partition = raw.partition();
        keyed.offset = raw.offset();
        keyed.key = raw.key();
        keyed.value = raw.value();
        return keyed;
    }

    RawRecord toRawRecord() {
        return new RawRecord(topic, partition, offset, key, value);
    }
}
