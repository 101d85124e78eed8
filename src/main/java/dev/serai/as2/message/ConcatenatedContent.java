package dev.serai.as2.message;

import dev.serai.content.Content;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Several contents read as one, so that headers and a signature can frame a large body without copying it. */
final class ConcatenatedContent implements Content {
    private final List<Content> pieces;
    private final long size;

    ConcatenatedContent(Content... pieces) {
        this.pieces = List.of(pieces);
        size = this.pieces.stream().mapToLong(Content::size).sum();
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public InputStream open() throws IOException {
        InputStream all = InputStream.nullInputStream();
        try {
            for (Content piece : pieces) {
                all = new java.io.SequenceInputStream(all, piece.open());
            }
            return all;
        } catch (IOException e) {
            all.close();
            throw e;
        }
    }

    @Override
    public Content slice(long offset, long length) {
        Objects.checkFromIndexSize(offset, length, size);
        List<Content> cut = new ArrayList<>();
        long start = 0;
        for (Content piece : pieces) {
            long from = Math.max(offset, start);
            long to = Math.min(offset + length, start + piece.size());
            if (from < to) {
                cut.add(piece.slice(from - start, to - from));
            }
            start += piece.size();
        }
        return new ConcatenatedContent(cut.toArray(Content[]::new));
    }

    @Override
    public void writeTo(OutputStream out) throws IOException {
        for (Content piece : pieces) {
            piece.writeTo(out);
        }
    }
}
