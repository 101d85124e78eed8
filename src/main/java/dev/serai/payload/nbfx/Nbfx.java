package dev.serai.payload.nbfx;

import dev.serai.content.Content;
import dev.serai.payload.ByteWindow;
import dev.serai.payload.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Pattern;

/** Turns .NET binary XML into its value or its XML text. Bad input is a {@code PayloadException}. */
public final class Nbfx {
    private static final int END_ELEMENT = 0x01;
    private static final int COMMENT = 0x02;
    private static final int ARRAY = 0x03;
    private static final int LONGEST_ARRAY_TAG = 64 * 1024;

    /** The root of a string or a byte array, and then no attribute: a null has one. */
    private static final Pattern SINGLE_VALUE = Pattern.compile(
            "@(?:\\x06string|\\x0Cbase64Binary)\\x083\\Qhttp://schemas.microsoft.com/2003/10/Serialization/\\E(?![\\x04-\\x3F])");

    private final NbfxRecords in;
    private final OutputStream out;
    private final int maxDepth;
    private final Deque<String> open = new ArrayDeque<>();

    private Nbfx(NbfxRecords in, OutputStream out, int maxDepth) {
        this.in = in;
        this.out = out;
        this.maxDepth = maxDepth;
    }

    /** Whether content that starts like this is a serialised string or byte array. */
    public static boolean isSingleValue(byte[] head) {
        return SINGLE_VALUE
                .matcher(new String(head, StandardCharsets.ISO_8859_1))
                .lookingAt();
    }

    /** Writes a serialised string as UTF-8, or a byte array as it is. */
    public static void writeValue(Content encoded, OutputStream out) throws IOException {
        try (ByteWindow window = new ByteWindow(encoded)) {
            NbfxRecords in = new NbfxRecords(window);
            in.next();
            TextRecords text = new TextRecords(in, out, in.name().equals("base64Binary"));
            in.next();
            in.string();
            for (int type = in.next();
                    type != END_ELEMENT;
                    type = TextRecords.endsElement(type) ? END_ELEMENT : in.next()) {
                text.write(type);
            }
            text.finish();
            requireEnd(in);
        }
    }

    /** Writes the document as XML in UTF-8. */
    public static void writeXml(Content encoded, Limits limits, OutputStream out) throws IOException {
        try (ByteWindow window = new ByteWindow(encoded)) {
            new Nbfx(new NbfxRecords(window), out, limits.nesting()).document();
        }
    }

    /** Senders that take a MemoryStream's whole buffer leave zeros after the document. */
    private static void requireEnd(NbfxRecords in) throws IOException {
        while (in.peek() != NbfxRecords.END) {
            if (in.next() != 0) {
                throw in.malformed("other bytes follow its end");
            }
        }
    }

    private void document() throws IOException {
        TextRecords text = new TextRecords(in, new XmlEscaper(out, false), false);
        do {
            int type = in.next();
            if (TextRecords.isText(type) && !open.isEmpty()) {
                text.write(type);
                if (!TextRecords.endsElement(type)) {
                    continue;
                }
                type = END_ELEMENT;
            }
            text.finish();
            markup(type);
        } while (!open.isEmpty());
        requireEnd(in);
    }

    private void markup(int type) throws IOException {
        if (type == END_ELEMENT && !open.isEmpty()) {
            write(out, "</" + open.pop() + ">");
        } else if (type == COMMENT) {
            write(out, "<!--" + in.string().replace("-", "- ") + "-->");
        } else if (type == ARRAY) {
            array();
        } else if (open.size() == maxDepth) {
            throw Limits.nestedTooDeep("XML", maxDepth);
        } else {
            open.push(startTag(type, out));
        }
    }

    private String startTag(int type, OutputStream to) throws IOException {
        String name = name(type, 0x40, 0x5E);
        write(to, "<" + name);
        while (in.peek() >= 0x04 && in.peek() <= 0x3F) {
            attribute(in.next(), to);
        }
        to.write('>');
        return name;
    }

    private void attribute(int type, OutputStream to) throws IOException {
        OutputStream value = new XmlEscaper(to, true);
        if (type == 0x08 || type == 0x09) {
            write(to, type == 0x08 ? " xmlns=\"" : " xmlns:" + in.name() + "=\"");
            write(value, in.string());
        } else {
            write(to, " " + name(type, 0x04, 0x26) + "=\"");
            TextRecords text = new TextRecords(in, value, false);
            text.write(in.next());
            text.finish();
        }
        to.write('"');
    }

    /** Elements and attributes alike have a type without prefix, the next with one, and 26 for the prefixes a to z. */
    private String name(int type, int plain, int prefixA) throws IOException {
        if (type == plain) {
            return in.name();
        } else if (type == plain + 1) {
            return in.name() + ":" + in.name();
        } else if (type >= prefixA && type < prefixA + 26) {
            return (char) ('a' + type - prefixA) + ":" + in.name();
        }
        throw in.unexpected(type);
    }

    /** One empty element, then the values that each get a copy of it. */
    private void array() throws IOException {
        ByteArrayOutputStream tag = new ByteArrayOutputStream();
        String name = startTag(in.next(), new OutputStream() {
            @Override
            public void write(int value) {
                if (tag.size() == LONGEST_ARRAY_TAG) {
                    throw in.malformed("an array's element is longer than 64 KB");
                }
                tag.write(value);
            }
        });
        int end = in.next();
        int type = in.next();
        // Types that have no bytes of their own would repeat without using up the input.
        if (end != END_ELEMENT || type < 0x88 || (type & 0xFE) == 0xA8) {
            throw in.unexpected(type);
        }
        for (long left = in.count(); left > 0; left--) {
            tag.writeTo(out);
            write(out, TypedValues.read(type, in) + "</" + name + ">");
        }
    }

    private static void write(OutputStream to, String text) throws IOException {
        to.write(text.getBytes(StandardCharsets.UTF_8));
    }
}
