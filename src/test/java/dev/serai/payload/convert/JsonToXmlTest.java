package dev.serai.payload.convert;

import static dev.serai.payload.PayloadType.CSV;
import static dev.serai.payload.PayloadType.FORM;
import static dev.serai.payload.PayloadType.JSON;
import static dev.serai.payload.convert.Conversions.converter;
import static dev.serai.payload.convert.Conversions.input;
import static dev.serai.payload.convert.Conversions.q;
import static dev.serai.payload.convert.Conversions.refusal;
import static dev.serai.payload.convert.Conversions.result;
import static dev.serai.payload.convert.Conversions.xml;
import static org.assertj.core.api.Assertions.assertThat;

import dev.serai.content.Content;
import dev.serai.payload.convert.input.ConvertOptions;
import dev.serai.payload.convert.input.InputDocument;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonToXmlTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        {'a':{'n':[1.50,1E+3,12345678901234567890]}}  | <a><n>1.50</n><n>1E+3</n><n>12345678901234567890</n></a>
        {'a':{'b':null,'c':'','d':{},'e':[],'f':true}} | <a><b/><c></c><d/><f>true</f></a>
        {'a':{'@id':1,'#text':'x<&'}}                 | <a id='1'>x&lt;&amp;</a>
        {'a':{'b':{'#text':'x','@k':2},'@id':1}}      | <a id='1'><b k='2'>x</b></a>
        {'n:a':{'n:b':1,'@xmlns:n':'u','@xmlns':'v'}} | <n:a xmlns:n='u' xmlns='v'><n:b>1</n:b></n:a>
        {'a':{'1 b':1,'u:c':2,'':3}}                  | <a><_x0031__x0020_b>1</_x0031__x0020_b><u_x003A_c>2</u_x003A_c><_x_>3</_x_></a>
        {'a':{'@context':{'b':1}}}                    | <a><_x0040_context><b>1</b></_x0040_context></a>
        {'a':{'b':[[1,2],[]]}}                        | <a><b><item>1</item><item>2</item></b><b/></a>
        {'?xml':{'@encoding':'utf-16'},'a':{'#cdata-section':'x','@b':1}} | <a b='1'>x</a>
        """)
    void everyKeyAndValueIsKept(String json, String expected) throws IOException {
        assertThat(xml(q(json))).isEqualTo(q(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        {'a':1}        | <r><a>1</a></r>
        {'a':1,'@b':2} | <r b='2'><a>1</a></r>
        [1,{'a':2}]    | <r><i>1</i><i><a>2</a></i></r>
        7              | <r>7</r>
        """)
    void aNamedRootGoesAroundAnyDocument(String json, String expected) throws IOException {
        assertThat(xml(JSON, q(json), new ConvertOptions().root("r").item("i"))).isEqualTo(q(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        {'a':1,'b':2}           | with 'root'
        {'a':[1,2]}             | with 'root'
        []                      | with 'root'
        {'a':~'\\u0000'}        | line 2, column 1: XML cannot hold the character U+0000
        {'a':'\\ud800'}         | U+D800
        {'a':{'@b':1,'@b':2}}   | the attribute 'b' is given twice
        {'a':{'@xmlns:p':''}}   | may not name the namespace
        {'a':~1,}               | malformed-json: The JSON is malformed at line 2, column 3
        {'a':1}~{'a':2}         | line 2, column 1: more follows the first value
        ``                      | the body is empty
        """)
    void whatXmlCannotHoldIsRefusedWithItsCause(String json, String cause) {
        assertThat(refusal(() -> xml(q(json)))).contains(cause);
    }

    @Test
    void tablesAndFormsHaveRootsOfTheirOwn() throws IOException {
        assertThat(xml(CSV, "id,unit price\n1,2\n", new ConvertOptions()))
                .isEqualTo("<rows><row><id>1</id><unit_x0020_price>2</unit_x0020_price></row></rows>");
        assertThat(xml(FORM, "a=1&a=2", new ConvertOptions())).isEqualTo("<form><a>1</a><a>2</a></form>");
    }

    @Test
    void aCodePageIsNeverGuessed() throws IOException {
        InputDocument cyrillic = new InputDocument(Content.of(q("{'a':~'Иван'}").getBytes("windows-1251")));
        assertThat(refusal(() ->
                        result(spool -> Conversions.CONVERTER.toXml(cyrillic, JSON, new ConvertOptions(), spool))))
                .startsWith("malformed-text: Line 2 ");
        assertThat(result(spool ->
                        Conversions.CONVERTER.toXml(cyrillic, JSON, new ConvertOptions().charset("cp1251"), spool)))
                .endsWith("<a>Иван</a>");
    }

    @Test
    void nestingIsLimited() throws IOException {
        assertThat(xml(q("{'a':".repeat(1000) + 1 + "}".repeat(1000)))).contains("<a>1</a>");
        assertThat(refusal(() -> xml("[".repeat(1001)))).contains("serai.limits.nesting");
    }

    @Test
    void longStringsAndLateAttributesAreLimited() {
        assertThat(limited("serai.limits.value-size", "{'a':'" + "x".repeat(2000) + "'}"))
                .contains("serai.limits.value-size");
        assertThat(limited("serai.limits.tree-size", "{'r':{'a':[" + "{'b':1,'@c':2},".repeat(10) + "1]}}"))
                .contains("serai.limits.tree-size");
    }

    private static String limited(String setting, String json) {
        return refusal(() ->
                result(spool -> converter(setting, "1KB").toXml(input(q(json)), JSON, new ConvertOptions(), spool)));
    }
}
