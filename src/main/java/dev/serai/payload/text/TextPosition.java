package dev.serai.payload.text;

import dev.serai.content.Content;
import dev.serai.payload.ByteWindow;
import java.io.IOException;

/** A place in UTF-8 text as an editor shows it, counted from 1. */
record TextPosition(long line, long column) {
    /** Reads up to the offset again, so that parsers need not count lines in text that is good. */
    static TextPosition of(Content utf8, long offset) throws IOException {
        long line = 1;
        long column = 1;
        byte previous = 0;
        try (ByteWindow window = new ByteWindow(utf8.slice(0, offset))) {
            int at = 0;
            do {
                for (at = window.slide(at); at < window.limit(); at++) {
                    byte b = window.bytes()[at];
                    if (b == '\r' || b == '\n') {
                        line += b == '\n' && previous == '\r' ? 0 : 1;
                        column = 1;
                    } else if ((b & 0xC0) != 0x80) {
                        column++;
                    }
                    previous = b;
                }
            } while (!window.isLast());
        }
        return new TextPosition(line, column);
    }

    @Override
    public String toString() {
        return "line " + line + ", column " + column;
    }
}
