package dev.serai.payload.convert.xml;

import dev.serai.payload.Limits;
import dev.serai.payload.convert.input.MeteredReader;
import java.io.IOException;
import java.io.Writer;
import javax.xml.stream.XMLStreamException;
import org.codehaus.stax2.XMLStreamReader2;
import org.codehaus.stax2.util.StreamReader2Delegate;

/** Limits the depth of XML and the length of its markup. Text that is read through {@link #textTo} has no limit. */
public final class BoundedXmlReader extends StreamReader2Delegate {
    private final MeteredReader source;
    private final int nesting;

    /** The parser must be lazy: otherwise it has all of a CDATA section in memory before it reports it. */
    BoundedXmlReader(XMLStreamReader2 parser, MeteredReader source, int nesting) {
        super(parser);
        this.source = source;
        this.nesting = nesting;
    }

    @Override
    public int next() throws XMLStreamException {
        source.nextItem();
        int event = super.next();
        if (getDepth() > nesting) {
            throw Limits.nestedTooDeep("XML", nesting);
        }
        return event;
    }

    public void textTo(TextSink sink) throws IOException, XMLStreamException {
        if (getEventType() != CDATA) {
            // Asking for the length makes the lazy parser finish the piece.
            int length = getTextLength();
            sink.accept(getTextCharacters(), getTextStart(), length);
            return;
        }
        TextSink metered = (chars, offset, length) -> {
            source.nextItem();
            sink.accept(chars, offset, length);
        };
        try (Writer writer = metered.asWriter()) {
            getText(writer, false);
        }
    }
}
