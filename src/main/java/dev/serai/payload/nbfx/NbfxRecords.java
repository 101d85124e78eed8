package dev.serai.payload.nbfx;

import dev.serai.payload.ByteWindow;
import dev.serai.payload.PayloadException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/** The numbers and strings that records are made of. */
final class NbfxRecords {
    static final int END = -1;

    private static final int LONGEST_STRING = 4096;

    private final ByteWindow window;
    private int at;

    NbfxRecords(ByteWindow window) {
        this.window = window;
    }

    int peek() throws IOException {
        if (at == window.limit()) {
            at = window.slide(at);
        }
        return at < window.limit() ? window.bytes()[at] & 0xff : END;
    }

    int next() throws IOException {
        int value = peek();
        if (value == END) {
            throw malformed("it was cut short");
        }
        at++;
        return value;
    }

    /** A little-endian number without sign, unless it has eight bytes. */
    long number(int bytes) throws IOException {
        long value = 0;
        for (int i = 0; i < bytes; i++) {
            value |= (long) next() << (8 * i);
        }
        return value;
    }

    /** The specification's MultiByteInt31. */
    long count() throws IOException {
        long value = 0;
        for (int shift = 0; shift < 35; shift += 7) {
            int part = next();
            value |= (long) (part & 0x7F) << shift;
            if (part < 0x80) {
                return value;
            }
        }
        throw malformed("a length has more than five bytes");
    }

    String string() throws IOException {
        long length = count();
        if (length > LONGEST_STRING) {
            throw malformed("a name is longer than " + LONGEST_STRING + " bytes");
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        copy(length, bytes);
        return bytes.toString(StandardCharsets.UTF_8);
    }

    /** A name, which must not be able to spell markup. */
    String name() throws IOException {
        String name = string();
        if (name.isEmpty()
                || !name.chars().allMatch(c -> c > 0x7F || Character.isLetterOrDigit(c) || "._-".indexOf(c) >= 0)) {
            throw malformed("a name is not an XML name");
        }
        return name;
    }

    void copy(long length, OutputStream out) throws IOException {
        long left = length;
        while (left > 0) {
            if (peek() == END) {
                throw malformed("it was cut short");
            }
            int run = (int) Math.min(left, window.limit() - at);
            out.write(window.bytes(), at, run);
            at += run;
            left -= run;
        }
    }

    PayloadException unexpected(int type) {
        boolean dictionary = (type >= 0x06 && type <= 0x25 && type != 0x08 && type != 0x09)
                || (type >= 0x42 && type <= 0x5D)
                || (type & 0xFE) == 0xAA
                || (type & 0xFE) == 0xBC;
        return malformed(String.format(
                dictionary
                        ? "record 0x%02X refers to a dictionary that only its sender has"
                        : "record 0x%02X is out of place",
                type));
    }

    PayloadException malformed(String why) {
        return new PayloadException(
                "malformed-nbfx",
                "The .NET binary XML cannot be read at offset " + window.offset(at) + ": " + why + ".");
    }
}
