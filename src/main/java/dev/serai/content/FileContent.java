package dev.serai.content;

import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

final class FileContent implements Content {
    private final Path path;
    private final long start;
    private final long size;
    private final boolean whole;
    private volatile @Nullable String sha256;
    private volatile @Nullable FileChecksum checksum;

    FileContent(Path path, long start, long size, boolean whole) {
        this.path = path;
        this.start = start;
        this.size = size;
        this.whole = whole;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public InputStream open() throws IOException {
        FileInputStream in = new FileInputStream(path.toFile());
        try {
            in.skipNBytes(start);
        } catch (IOException e) {
            in.close();
            throw e;
        }
        return new Range(in);
    }

    @Override
    public Content slice(long offset, long length) {
        Objects.checkFromIndexSize(offset, length, size);
        return length == size ? this : new FileContent(path, start + offset, length, false);
    }

    @Override
    public String sha256() throws IOException {
        String known = sha256;
        if (known == null) {
            known = Content.super.sha256();
            sha256 = known;
        }
        return known;
    }

    FileContent linkedAs(Path link) throws IOException {
        FileContent linked = new FileContent(Files.createLink(link, path), start, size, whole);
        linked.sha256 = sha256;
        linked.checksum = checksum;
        return linked;
    }

    /** Saves a second pass over a file that was hashed as it was written. */
    FileContent summed(FileChecksum known) {
        sha256 = known.sha256();
        checksum = known;
        return this;
    }

    @Nullable
    FileChecksum checksum() {
        return checksum;
    }

    @Override
    public Optional<Path> file() {
        return whole ? Optional.of(path) : Optional.empty();
    }

    private final class Range extends InputStream {
        private final InputStream in;
        private long left = size;

        Range(InputStream in) {
            this.in = in;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            if (length == 0) {
                return 0;
            }
            if (left == 0) {
                return -1;
            }
            int read = in.read(into, offset, (int) Math.min(length, left));
            if (read < 0) {
                throw new EOFException(path + " is " + left + " bytes shorter than it was");
            }
            left -= read;
            return read;
        }

        @Override
        public long skip(long count) throws IOException {
            long skipped = in.skip(Math.max(0, Math.min(count, left)));
            left -= skipped;
            return skipped;
        }

        @Override
        public int available() {
            return (int) Math.min(left, Integer.MAX_VALUE);
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
