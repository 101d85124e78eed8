package dev.serai.payload.convert;

import static dev.serai.payload.PayloadType.CSV;
import static dev.serai.payload.PayloadType.FORM;
import static dev.serai.payload.PayloadType.JSON;
import static dev.serai.payload.PayloadType.XML;
import static dev.serai.payload.convert.Conversions.CONVERTER;
import static dev.serai.payload.convert.Conversions.input;
import static dev.serai.payload.convert.Conversions.json;
import static dev.serai.payload.convert.Conversions.q;
import static dev.serai.payload.convert.Conversions.result;
import static dev.serai.payload.convert.Conversions.xml;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.payload.MediaType;
import dev.serai.payload.PayloadException;
import dev.serai.payload.PayloadType;
import dev.serai.payload.convert.input.ConvertOptions;
import dev.serai.payload.convert.input.InputDocument;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.apache.commons.csv.CSVFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.xml.sax.helpers.DefaultHandler;

class ConversionPropertiesTest {
    private static final ObjectMapper MAPPER = new ObjectMapper();
    private static final List<String> PIECES = List.of(
            "a", "B", "0012", "1.50", " ", "\t", "\n", "é", "漢", "😀", "<", "&", "]]>", "\"", "'", "\\", ":", ",", ";",
            "_", "_x0020", "_x_", "-", "%", "+", "=", "$", "xml");
    private static final Map<PayloadType, String> SAMPLES = Map.of(
            XML,
            q(
                    "<?xml version='1.0' encoding='UTF-8'?>~<n:o xmlns:n='u' id='1'>~<l>Zoë €~&amp;</l><![CDATA[x]]><e/><l/></n:o>~"),
            JSON,
            q("{'n:o':{~'l':['Zoë €\\u00e9',1.50,null,[true]],~'@xmlns:n':'u','#text':'x'}}~"),
            CSV,
            q("Stock~sku;name;price~0012;'Zoë~€';1,50~7;Nut;2~8;Bolt;3~"),
            FORM,
            "name=Zo%C3%AB+X&n=0012&n=2");

    private final Random random = new Random(20_260_301);

    @Test
    void jsonComesBackFromXmlWhateverItsKeys() throws Exception {
        SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
        factory.setNamespaceAware(true);
        SAXParser judge = factory.newSAXParser();
        for (int i = 0; i < 500; i++) {
            String json = MAPPER.writeValueAsString(Map.of(text(), value(3)));
            String xml = xml(json);
            judge.parse(new ByteArrayInputStream(xml.getBytes(UTF_8)), new DefaultHandler());
            assertThat(MAPPER.readTree(json(XML, xml))).as(xml).isEqualTo(MAPPER.readTree(json));
        }
    }

    @Test
    void tablesAndFormsGiveBackTheirValues() throws IOException {
        for (int i = 0; i < 300; i++) {
            String separator = List.of(",", ";", "\t", "|").get(i % 4);
            CSVFormat format = CSVFormat.EXCEL.builder().setDelimiter(separator).get();
            Map<String, String> row = Map.of("id", "7", "a", text(), "b", text());
            String csv = format.format("id", "a", "b") + "\r\n" + format.format("7", row.get("a"), row.get("b"));
            assertThat(MAPPER.readTree(json(CSV, csv))).as(csv).isEqualTo(MAPPER.valueToTree(List.of(row)));
            String form =
                    "id=7&a=" + URLEncoder.encode(row.get("a"), UTF_8) + "&b=" + URLEncoder.encode(row.get("b"), UTF_8);
            assertThat(MAPPER.readTree(json(FORM, form))).as(form).isEqualTo(MAPPER.valueToTree(row));
        }
    }

    @Test
    void repairGivesTheTextThatTheSenderMeant() throws IOException {
        for (int i = 0; i < 300; i++) {
            String text =
                    (text() + "& " + text() + "< " + text()).replace(">", "").replace("=", "");
            String repaired = result(spool ->
                    CONVERTER.repairXml(input("<a>" + text + "</a>"), spool).orElseThrow());
            assertThat(MAPPER.readTree(json(XML, repaired)).get("a").asText()).isEqualTo(text);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"XML", "JSON", "CSV"})
    void encodingsAndLineEndsGiveTheSameTypeAndResult(PayloadType type, @TempDir Path folder) throws IOException {
        Spool scratch = new Spool(folder);
        String expected = convert(input(SAMPLES.get(type)), type);
        for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "windows-1252")) {
            boolean unicode = charset.startsWith("UTF");
            for (String mark : unicode ? List.of("", "\uFEFF") : List.of("")) {
                for (String lineEnd : List.of("\n", "\r\n", "\r")) {
                    InputDocument saved = new InputDocument(
                            Content.of((mark + SAMPLES.get(type).replace("\n", lineEnd)).getBytes(charset)),
                            MediaType.parse(unicode ? null : "text/plain; charset=" + charset));
                    assertThat(CONVERTER.identify(saved, scratch).type())
                            .as(charset)
                            .isEqualTo(type);
                    assertThat(convert(saved, type)).as(charset).isEqualTo(expected);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"XML", "JSON", "CSV", "FORM"})
    void damagedInputGivesASoundResultOrATypedError(PayloadType type) throws IOException {
        int converted = 0;
        for (int i = 0; i < 1500; i++) {
            InputDocument damaged =
                    new InputDocument(Content.of(mutate(SAMPLES.get(type).getBytes(UTF_8))));
            String result;
            try {
                InputDocument mended = type == XML && i % 2 == 0
                        ? input(result(
                                spool -> CONVERTER.repairXml(damaged, spool).orElse(damaged.content())))
                        : damaged;
                result = convert(mended, type);
            } catch (PayloadException refused) {
                assertThat(refused.detail()).isNotBlank().doesNotContain("Exception", "Feature");
                continue;
            }
            assertThat(MAPPER.readTree(type == JSON ? json(XML, result) : result)
                            .isContainerNode())
                    .isTrue();
            converted++;
        }
        assertThat(converted).isBetween(50, 1499);
    }

    private static String convert(InputDocument input, PayloadType from) throws IOException {
        return result(spool -> from == JSON
                ? CONVERTER.toXml(input, from, new ConvertOptions(), spool)
                : CONVERTER.toJson(input, from, new ConvertOptions(), spool));
    }

    private byte[] mutate(byte[] sample) {
        byte[] bytes =
                Arrays.copyOf(sample, random.nextInt(4) == 0 ? 1 + random.nextInt(sample.length) : sample.length);
        for (int edits = random.nextInt(3); edits > 0; edits--) {
            bytes[random.nextInt(bytes.length)] =
                    random.nextBoolean() ? (byte) random.nextInt() : sample[random.nextInt(sample.length)];
        }
        return bytes;
    }

    /** Only what XML can tell apart: strings, objects with a member, and arrays of two or more. */
    private Object value(int depth) {
        if (depth == 0 || random.nextInt(3) == 0) {
            return text() + (random.nextBoolean() ? "\r" : "");
        }
        Map<String, Object> members = new LinkedHashMap<>();
        for (int i = random.nextInt(4); i >= 0; i--) {
            switch (random.nextInt(4)) {
                case 0 -> members.put("@" + text(), value(0));
                case 1 -> members.put(text(), Arrays.asList(value(depth - 1), null, value(depth - 1)));
                default -> members.put(text(), value(depth - 1));
            }
        }
        return members;
    }

    private String text() {
        StringBuilder text = new StringBuilder();
        for (int i = random.nextInt(5); i > 0; i--) {
            text.append(PIECES.get(random.nextInt(PIECES.size())));
        }
        return text.toString();
    }
}
