package dev.serai.payload.convert;

import static dev.serai.payload.PayloadType.CSV;
import static dev.serai.payload.PayloadType.JSON;
import static dev.serai.payload.PayloadType.XML;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.payload.convert.input.ConvertOptions;
import dev.serai.payload.convert.input.InputDocument;
import dev.serai.payload.convert.schema.XmlSchemaCheck;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the streaming actions in a JVM whose heap is smaller than the documents. */
class LargeConversionsIT {
    private static final String NOTE = "x".repeat(500);

    @Test
    void documentsTwiceTheSizeOfTheHeapAreConverted(@TempDir Path folder) throws Exception {
        Path log = folder.resolve("log");
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx20m",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        LargeConversionsIT.class.getName(),
                        folder.toString(),
                        "80000")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(child.waitFor(5, TimeUnit.MINUTES)).isTrue();
            assertThat(child.exitValue()).as(Files.readString(log)).isZero();
        } finally {
            child.destroyForcibly();
        }
    }

    /** Takes a scratch folder, and the number of 500-byte lines in each document. */
    public static void main(String[] arguments) throws IOException {
        int lines = Integer.parseInt(arguments[1]);
        Converter converter = Conversions.CONVERTER;
        ConvertOptions options = new ConvertOptions();
        try (Spool spool = new Spool(Path.of(arguments[0]))) {
            String line = "<line><qty>1</qty><note>" + NOTE + "%s</note></line>";
            InputDocument broken = repeat(spool, "<order>", line.formatted("&"), lines, "</order>");
            InputDocument xml =
                    new InputDocument(converter.repairXml(broken, spool).orElseThrow());
            new XmlSchemaCheck(List.of("classpath:convert/order.xsd"), Conversions.DEFAULTS).check(xml);
            InputDocument json = new InputDocument(converter.toJson(xml, XML, options, spool));
            assertSame(
                    converter.toXml(json, JSON, options, spool),
                    repeat(spool, Conversions.DECLARATION + "<order>", line.formatted("&amp;"), lines, "</order>"));
            assertSame(
                    converter.toJson(repeat(spool, "<a><![CDATA[", NOTE, lines, "]]></a>"), XML, options, spool),
                    repeat(spool, "{\"a\":\"", NOTE, lines, "\"}"));
            String row = "{\"id\":\"1\",\"note\":\"" + NOTE + "\"}";
            assertSame(
                    converter.toJson(repeat(spool, "id,note\n", "1," + NOTE + "\n", lines, ""), CSV, options, spool),
                    repeat(spool, "[", row + ",", lines - 1, row + "]"));
            assertThat(converter.wrap(xml, spool).size())
                    .isGreaterThan(xml.content().size() * 4 / 3);
        }
    }

    private static void assertSame(Content actual, InputDocument expected) throws IOException {
        assertThat(actual.sha256()).isEqualTo(expected.content().sha256());
    }

    private static InputDocument repeat(Spool spool, String start, String middle, int times, String end)
            throws IOException {
        Spool.Output out = spool.create();
        out.write(start.getBytes(UTF_8));
        byte[] bytes = middle.getBytes(UTF_8);
        for (int i = 0; i < times; i++) {
            out.write(bytes);
        }
        out.write(end.getBytes(UTF_8));
        return new InputDocument(out.finish());
    }
}
