package dev.serai.payload.layer;

import dev.serai.content.Content;
import dev.serai.payload.ByteWindow;
import dev.serai.payload.PayloadException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/**
 * Drives the JDK's inflater. Its streams report bad data and a bad disk alike, drop what follows the last good member
 * without a word, and recurse once for each empty member.
 */
final class Decompressor {
    private static final int HEADER_CRC = 2;
    private static final int EXTRA = 4;
    private static final int NAME = 8;
    private static final int COMMENT = 16;

    private final CompressionFormat format;
    private final ByteWindow window;
    private final OutputStream out;
    private final byte[] buffer;
    private final CRC32 crc = new CRC32();
    private long room;
    private int at;

    private Decompressor(CompressionFormat format, ByteWindow window, OutputStream out, long most) {
        this.format = format;
        this.window = window;
        this.out = out;
        room = most;
        buffer = new byte[(int) Math.min(most, Math.min(ByteWindow.SIZE, 256 + 8L * window.bytes().length))];
    }

    /**
     * Inflates to the end, or until about {@code most} bytes have been written.
     *
     * @return whether it reached the end
     */
    static boolean run(CompressionFormat format, Content compressed, OutputStream out, long most) throws IOException {
        try (ByteWindow window = new ByteWindow(compressed)) {
            window.slide(0);
            Inflater inflater = new Inflater(
                    format == CompressionFormat.GZIP || !CompressionFormat.isZlib(window.bytes(), window.limit()));
            try {
                return new Decompressor(format, window, out, most).members(inflater);
            } finally {
                inflater.end();
            }
        }
    }

    private boolean members(Inflater inflater) throws IOException {
        boolean gzip = format == CompressionFormat.GZIP;
        do {
            if (gzip) {
                header();
            }
            if (!inflate(inflater)) {
                return false;
            }
            if (gzip && (number(4) != crc.getValue() || number(4) != (inflater.getBytesWritten() & 0xFFFF_FFFFL))) {
                throw malformed("its checksum does not match");
            }
            inflater.reset();
            crc.reset();
        } while (gzip && startsMember());
        while (hasMore()) {
            // Block devices pad with zeros, and scripts add a line end.
            int padding = next();
            if (padding != 0 && padding != '\r' && padding != '\n') {
                throw malformed("other bytes follow its end");
            }
        }
        return true;
    }

    private boolean inflate(Inflater inflater) throws IOException {
        while (!inflater.finished()) {
            if (inflater.needsInput() && hasMore()) {
                inflater.setInput(window.bytes(), at, window.limit() - at);
                at = window.limit();
            }
            int size = step(inflater);
            crc.update(buffer, 0, size);
            out.write(buffer, 0, size);
            room -= size;
            if (room <= 0) {
                return false;
            }
        }
        at -= inflater.getRemaining();
        return true;
    }

    private int step(Inflater inflater) throws IOException {
        try {
            int size = inflater.inflate(buffer);
            if (inflater.needsDictionary()) {
                throw malformed("it needs a preset dictionary");
            }
            if (size == 0 && !inflater.finished() && inflater.needsInput() && !hasMore()) {
                throw malformed("it was cut short");
            }
            return size;
        } catch (DataFormatException e) {
            throw malformed(String.valueOf(e.getMessage()));
        }
    }

    private boolean startsMember() throws IOException {
        if (window.limit() - at < 3) {
            at = window.slide(at);
        }
        return CompressionFormat.isGzip(window.bytes(), at, window.limit());
    }

    private void header() throws IOException {
        if (!startsMember()) {
            throw malformed("it does not start as gzip does");
        }
        skip(3);
        int flags = next();
        skip(6);
        skip((flags & EXTRA) == 0 ? 0 : number(2));
        for (int strings = Integer.bitCount(flags & (NAME | COMMENT)); strings > 0; ) {
            strings -= next() == 0 ? 1 : 0;
        }
        skip((flags & HEADER_CRC) == 0 ? 0 : 2);
    }

    private void skip(long count) throws IOException {
        for (long i = 0; i < count; i++) {
            next();
        }
    }

    private long number(int bytes) throws IOException {
        long value = 0;
        for (int i = 0; i < bytes; i++) {
            value |= (long) next() << (8 * i);
        }
        return value;
    }

    private int next() throws IOException {
        if (!hasMore()) {
            throw malformed("it was cut short");
        }
        return window.bytes()[at++] & 0xff;
    }

    private boolean hasMore() throws IOException {
        if (at == window.limit()) {
            at = window.slide(at);
        }
        return at < window.limit();
    }

    private PayloadException malformed(String why) {
        return new PayloadException(
                "malformed-" + format.label(), "The " + format.label() + " data cannot be inflated: " + why + ".");
    }
}
