package dev.serai.payload.convert.xml;

import java.io.IOException;
import java.io.Writer;

/** Takes an XML parser's text piece by piece. */
public interface TextSink {
    void accept(char[] chars, int offset, int length) throws IOException;

    default Writer asWriter() {
        return new Writer() {
            @Override
            public void write(char[] chars, int offset, int length) throws IOException {
                accept(chars, offset, length);
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        };
    }
}
