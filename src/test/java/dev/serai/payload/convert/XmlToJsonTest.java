package dev.serai.payload.convert;

import static dev.serai.payload.PayloadType.XML;
import static dev.serai.payload.convert.Conversions.converter;
import static dev.serai.payload.convert.Conversions.input;
import static dev.serai.payload.convert.Conversions.json;
import static dev.serai.payload.convert.Conversions.q;
import static dev.serai.payload.convert.Conversions.refusal;
import static dev.serai.payload.convert.Conversions.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.serai.payload.convert.input.ConvertOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class XmlToJsonTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        <a><n>0012</n><n>1.50</n><n>12345678901234567890</n></a> | {'a':{'n':['0012','1.50','12345678901234567890']}}
        <a><b/><c></c><d> </d></a>                 | {'a':{'b':null,'c':'','d':' '}}
        <a id='1'>x</a>                            | {'a':{'@id':'1','#text':'x'}}
        <a id='1'><id>2</id></a>                   | {'a':{'@id':'1','id':'2'}}
        <a>~ <b>1</b>~ <c>2</c>~ <b>3</b>~</a>     | {'a':{'b':['1','3'],'c':'2'}}
        <p>one <b>two</b> three</p>                | {'p':{'#text':['one ',' three'],'b':'two'}}
        <p xml:space='preserve'><b/> <b/></p>      | {'p':{'@xml:space':'preserve','b':[null,null],'#text':' '}}
        <a>x<!-- c --><![CDATA[<&>]]>&#233;</a>    | {'a':'x<&>é'}
        <n:a xmlns:n='u' xmlns='v' n:x='1'/>       | {'n:a':{'@xmlns:n':'u','@xmlns':'v','@n:x':'1'}}
        <!DOCTYPE a SYSTEM 'a.dtd'><?pi x?><a/>    | {'a':null}
        <a><First_x0020_Name/><_x0061_/></a>       | {'a':{'First Name':null,'_x0061_':null}}
        <a xmlns:j='http://james.newtonking.com/projects/json'><b j:Array='true'>1</b></a> | {'a':{'b':['1']}}
        """)
    void keepsTextAttributesNamespacesAndRepeats(String xml, String expected) throws IOException {
        assertThat(json(XML, q(xml))).isEqualTo(q(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        /o/l   | <o><l>1</l><x><l>2</l></x></o> | {'o':{'l':['1'],'x':{'l':'2'}}}
        l      | <o><l>1</l><x><l>2</l></x></o> | {'o':{'l':['1'],'x':{'l':['2']}}}
        //x/l  | <o><l>1</l><x><l>2</l></x></o> | {'o':{'l':'1','x':{'l':['2']}}}
        o/x/l  | <o><x>~</x></o>                | {'o':{'x':{'l':[]}}}
        /o/*   | <o><a/><b/></o>                | {'o':{'a':[null],'b':[null]}}
        /o/l   | <n:o xmlns:n='u'><n:l/></n:o>  | {'n:o':{'@xmlns:n':'u','n:l':[null]}}
        """)
    void namedPathsAreAlwaysArrays(String path, String xml, String expected) throws IOException {
        assertThat(json(XML, q(xml), new ConvertOptions().arrays(List.of(path))))
                .isEqualTo(q(expected));
    }

    @Test
    void namespacesCanBeLeftOut() throws IOException {
        assertThat(json(XML, "<n:a xmlns:n='u'><n:b>1</n:b><b>2</b></n:a>", new ConvertOptions().namespaces(false)))
                .isEqualTo(q("{'a':{'b':['1','2']}}"));
    }

    @Test
    void siblingsAreGroupedInOrderWhenTheyOutgrowMemory() throws IOException {
        StringBuilder xml = new StringBuilder("<r><in>");
        List<String> values = new ArrayList<>();
        for (int i = 0; i < 40_000; i++) {
            xml.append("<a>é").append(i).append("</a><b>é").append(i).append("</b>");
            values.add("\"é" + i + "\"");
        }
        String emoji = "x" + "😀".repeat(600_000);
        String array = "[" + String.join(",", values) + "]";
        String expected = q("{'r':{'in':{'a':" + array + ",'b':" + array + "},'t':'" + emoji + "'}}");
        assertThat(json(XML, xml + "</in><t>" + emoji + "</t></r>").equals(expected))
                .isTrue();
    }

    @Test
    void cdataKeepsItsTextAcrossEveryBufferEdge() throws IOException {
        String text = "]é]]😀>]\r\n]]]x".repeat(5000) + "]";
        String expected = "{\"a\":\"" + text.replace("\r\n", "\\n") + "\"}";
        assertThat(json(XML, "<a><![CDATA[" + text + "]]></a>").equals(expected))
                .isTrue();
    }

    @Test
    void malformedXmlIsRefusedWithItsLineAndColumn() {
        assertThat(refusal(() -> json(XML, "<a>\n<b></c></a>")))
                .startsWith("malformed-xml: The XML is malformed at line 2, column ")
                .contains("</c>");
    }

    @Test
    void noEntityIsExpanded() {
        assertThat(refusal(() -> json(XML, "<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>")))
                .contains("entities are never expanded");
    }

    @Test
    void nestingIsLimited() throws IOException {
        assertThat(json(XML, "<a>".repeat(1000) + "</a>".repeat(1000))).startsWith(q("{'a':{'a':"));
        assertThat(refusal(() -> json(XML, "<a>".repeat(1001) + "</a>".repeat(1001))))
                .contains("serai.limits.nesting");
    }

    @Test
    void anEndlessTagIsRefusedBeforeItFillsMemory() {
        assertThat(refusal(() -> json(XML, "<a><" + "x".repeat(5 << 20)))).startsWith("too-large");
    }

    @Test
    void theNamesInOpenElementsAreLimitedButTheirRepeatsAreNot() throws IOException {
        Converter small = converter("serai.limits.tree-size", "1KB");
        String repeats = "<r>" + "<a><b/></a>".repeat(100) + "</r>";
        assertThat(result(spool -> small.toJson(input(repeats), XML, new ConvertOptions(), spool)))
                .isEqualTo(json(XML, repeats));
        assertThat(refusal(() -> result(spool ->
                        small.toJson(input("<r><a/><b/><c/><d/><e/><f/><g/></r>"), XML, new ConvertOptions(), spool))))
                .contains("serai.limits.tree-size");
    }
}
