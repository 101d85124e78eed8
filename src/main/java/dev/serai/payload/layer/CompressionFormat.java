package dev.serai.payload.layer;

import java.util.Locale;

/** The two containers of DEFLATE data. */
enum CompressionFormat {
    GZIP,
    /** With a zlib header, as HTTP says, or without, as .NET's DeflateStream writes it. */
    DEFLATE;

    private final String label = name().toLowerCase(Locale.ROOT);

    String label() {
        return label;
    }

    static boolean isGzip(byte[] bytes, int at, int limit) {
        return at + 2 < limit && bytes[at] == 0x1F && bytes[at + 1] == (byte) 0x8B && bytes[at + 2] == 8;
    }

    static boolean isZlib(byte[] bytes, int limit) {
        return limit > 1 && (bytes[0] & 0x8F) == 8 && (bytes[0] << 8 | (bytes[1] & 0xff)) % 31 == 0;
    }
}
