package dev.serai.payload.nbfx;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** Writes a run of text records as UTF-8. One value may span records, even within a base64 group or a surrogate pair. */
final class TextRecords {
    private static final int START_LIST = 0xA4;
    private static final int END_LIST = 0xA6;

    private final NbfxRecords in;
    private final OutputStream out;
    private final boolean rawBytes;
    private @Nullable OutputStream base64;
    private char highSurrogate;

    /** With {@code rawBytes}, byte records are written as they are rather than as base64. */
    TextRecords(NbfxRecords in, OutputStream out, boolean rawBytes) {
        this.in = in;
        this.out = out;
        this.rawBytes = rawBytes;
    }

    static boolean isText(int type) {
        return type >= 0x80;
    }

    static boolean endsElement(int type) {
        return (type & 1) == 1;
    }

    void write(int type) throws IOException {
        int kind = type & 0xFE;
        if (kind >= 0x9E && kind <= 0xA2) {
            in.copy(length(kind, 0x9E), rawBytes ? out : base64());
            return;
        }
        endBase64();
        if (kind >= 0x98 && kind <= 0x9C) {
            in.copy(length(kind, 0x98), out);
        } else if (kind >= 0xB6 && kind <= 0xBA) {
            utf16(length(kind, 0xB6));
        } else if (type == START_LIST) {
            list();
        } else {
            out.write(TypedValues.read(type, in).getBytes(StandardCharsets.US_ASCII));
        }
    }

    /** Ends the run. */
    void finish() throws IOException {
        endBase64();
        if (highSurrogate != 0) {
            throw in.malformed("its text ends in half a character");
        }
    }

    /** Each kind has three record types in a row, for lengths of one, two and four bytes. */
    private long length(int kind, int shortest) throws IOException {
        return in.number(1 << ((kind - shortest) / 2));
    }

    private void list() throws IOException {
        boolean first = true;
        for (int type = in.next(); type != END_LIST; type = in.next()) {
            if (type == START_LIST || endsElement(type)) {
                throw in.unexpected(type);
            }
            if (!first) {
                out.write(' ');
            }
            first = false;
            write(type);
            finish();
        }
    }

    private void utf16(long length) throws IOException {
        if (length % 2 != 0) {
            throw in.malformed("its UTF-16 has an odd length");
        }
        StringBuilder text = new StringBuilder();
        for (long left = length; left > 0; left -= 2) {
            char unit = (char) in.number(2);
            if (Character.isLowSurrogate(unit) != (highSurrogate != 0)) {
                throw in.malformed("its text has half a character");
            }
            if (highSurrogate != 0) {
                text.append(highSurrogate);
            }
            highSurrogate = Character.isHighSurrogate(unit) ? unit : 0;
            if (highSurrogate == 0) {
                text.append(unit);
            }
            if (left == 2 || text.length() > 4096) {
                out.write(text.toString().getBytes(StandardCharsets.UTF_8));
                text.setLength(0);
            }
        }
    }

    private OutputStream base64() {
        if (base64 == null) {
            base64 = Base64.getEncoder().wrap(new FilterOutputStream(out) {
                @Override
                public void write(byte[] bytes, int offset, int length) throws IOException {
                    out.write(bytes, offset, length);
                }

                @Override
                public void close() {}
            });
        }
        return base64;
    }

    private void endBase64() throws IOException {
        if (base64 != null) {
            base64.close();
            base64 = null;
        }
    }
}
