package io.headroom.desk.internal.readmodel;

import io.headroom.schemas.Records;
import org.apache.avro.specific.SpecificRecord;

/** A place in the read model, with the record or the part of a record that is to be kept there. */
record ViewSlot(ViewTable table, String id, SpecificRecord record) {
    /** Returns the key of this slot in the state store. */
    String storeKey() {
        return table + "/" + id;
    }

    static ViewSlot fromStore(String key, byte[] bytes) {
        int slash = key.indexOf('/');
        return new ViewSlot(
                ViewTable.valueOf(key.substring(0, slash)),
                key.substring(slash + 1),
                Records.decode(bytes, SpecificRecord.class));
    }
}
