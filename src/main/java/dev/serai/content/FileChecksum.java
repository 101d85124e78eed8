package dev.serai.content;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/**
 * Tells whether a file still holds the bytes whose SHA-256 was taken as it was written, at a fraction of the cost of
 * taking that again. The two CRCs have no factor in common, and so work as one of 64 bits. They find damage, but
 * somebody who can write to the file can forge a match.
 */
public record FileChecksum(String sha256, long size, long crc32, long crc32c) {
    /** That of a file that a spool has written. */
    public static Optional<FileChecksum> of(Content content) {
        return content instanceof FileContent file ? Optional.ofNullable(file.checksum()) : Optional.empty();
    }

    /** Reads every byte. A file that matches gives its SHA-256 from then on without being read. */
    public boolean matches(Content content) throws IOException {
        if (content.size() != size) {
            return false;
        }
        CRC32 one = new CRC32();
        CRC32C other = new CRC32C();
        content.writeTo(new CheckedOutputStream(new CheckedOutputStream(OutputStream.nullOutputStream(), one), other));
        boolean same = one.getValue() == crc32 && other.getValue() == crc32c;
        if (same && content instanceof FileContent file) {
            var unused = file.summed(this);
        }
        return same;
    }

    /** Takes the hash and the CRCs of bytes as they are written. */
    static final class Recorder {
        private final java.security.MessageDigest digest = Sha256.digest();
        private final CRC32 crc32 = new CRC32();
        private final CRC32C crc32c = new CRC32C();
        private long size;

        void update(byte[] bytes, int offset, int length) {
            digest.update(bytes, offset, length);
            crc32.update(bytes, offset, length);
            crc32c.update(bytes, offset, length);
            size += length;
        }

        FileChecksum finish() {
            return new FileChecksum(Sha256.hex(digest), size, crc32.getValue(), crc32c.getValue());
        }
    }
}
