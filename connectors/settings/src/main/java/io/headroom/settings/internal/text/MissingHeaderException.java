package io.headroom.settings.internal.text;

import io.headroom.domain.internal.BadInputException;

/** Says that a CSV text has no header line. A reader of workbooks catches this to skip sheets that hold no table. */
public final class MissingHeaderException extends BadInputException {
    private static final long serialVersionUID = 1L;

    MissingHeaderException(InputLocation location, String cause) {
        super(location.message(cause));
    }
}
