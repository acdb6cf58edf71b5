package io.headroom.desk.internal.board;

import io.headroom.schemas.Records;
import org.apache.avro.specific.SpecificRecord;

/** A record, or what is worth keeping of it, and its place on the board. */
record Slot(Shelf shelf, String id, SpecificRecord record) {
    /** Its name in the store. */
    String key() {
        return shelf + "/" + id;
    }

    static Slot stored(String key, byte[] bytes) {
        int slash = key.indexOf('/');
        return new Slot(
                Shelf.valueOf(key.substring(0, slash)),
                key.substring(slash + 1),
                Records.decode(bytes, SpecificRecord.class));
    }
}
