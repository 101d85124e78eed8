package dev.serai.payload.convert;

import static dev.serai.payload.convert.Conversions.DEFAULTS;
import static dev.serai.payload.convert.Conversions.input;
import static dev.serai.payload.convert.Conversions.q;
import static dev.serai.payload.convert.Conversions.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.serai.payload.convert.schema.JsonSchemaCheck;
import dev.serai.payload.convert.schema.XmlSchemaCheck;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SchemaChecksTest {
    private static final String ORDER_XSD = "classpath:convert/order.xsd";
    private static final String ORDER_SCHEMA = "classpath:convert/order.schema.json";

    @TempDir
    Path folder;

    @Test
    void eachXsdViolationIsListedOnceWithItsPath() throws IOException {
        XmlSchemaCheck check = new XmlSchemaCheck(List.of(ORDER_XSD), DEFAULTS);
        check.check(input("<order id='1'><line><qty>1</qty></line></order>"));
        String refusal = refusal(() -> check.check(
                input(q("<order id='x'>~<line><qty>1</qty></line>~<line><qty>two</qty></line>~<line/></order>"))));
        assertThat(refusal.lines())
                .satisfiesExactly(
                        line -> assertThat(line).startsWith("schema-violation").contains("3 violations"),
                        line -> assertThat(line).startsWith("/order/@id (line 1): 'x' is not"),
                        line -> assertThat(line).startsWith("/order/line[2]/qty (line 3): 'two' is not"),
                        line -> assertThat(line)
                                .startsWith("/order/line[3] (line 4): ")
                                .contains("qty"));
        assertThat(refusal(() -> check.check(input("<invoice/>")))).contains("/invoice (line 1): Cannot find");
        assertThat(refusal(() -> check.check(input("<order>")))).startsWith("malformed-xml");
    }

    @Test
    void eachJsonViolationIsListedWithItsPath() throws IOException {
        JsonSchemaCheck check = new JsonSchemaCheck(ORDER_SCHEMA, true, DEFAULTS);
        check.check(input(q("{'id':1.0,'lines':[{'price':0.07}]}")));
        assertThat(refusal(() -> check.check(input(q("{'day':'2026-02-30','lines':[{},{'price':0.001}]}")))))
                .contains("3 violations", "\n$: required property 'id'", "\n$.day: ", "\n$.lines[1].price: must be");
        new JsonSchemaCheck(ORDER_SCHEMA, false, DEFAULTS).check(input(q("{'id':1,'day':'soon'}")));
    }

    @Test
    void theListOfViolationsIsCutAndSaysSo() {
        XmlSchemaCheck check = new XmlSchemaCheck(List.of(ORDER_XSD), DEFAULTS);
        assertThat(refusal(() -> check.check(input("<order>" + "<line/>".repeat(500) + "</order>"))))
                .contains("more than 100 violations")
                .hasLineCount(101);
    }

    @Test
    void jsonThatCannotBeJudgedIsRefused() throws IOException {
        JsonSchemaCheck check = new JsonSchemaCheck(ORDER_SCHEMA, true, DEFAULTS);
        assertThat(refusal(() -> check.check(input(q("{'id':'x','id':1}"))))).contains("Duplicate field 'id'");
        assertThat(refusal(() -> check.check(input(q("{'lines':[{'price':1e999999999}]}")))))
                .contains("exponent");
        JsonSchemaCheck endless = new JsonSchemaCheck(file("loop.json", "{'allOf':[{'$ref':'#'}]}"), true, DEFAULTS);
        assertThat(refusal(() -> endless.check(input("1")))).startsWith("nested-too-deep");
    }

    @Test
    void whatValidationHoldsInMemoryIsLimited() {
        Settings small = new Settings(Map.of("serai.limits.tree-size", "1KB", "serai.limits.value-size", "1KB"));
        String digits = "1".repeat(1025);
        assertThat(refusal(() -> new JsonSchemaCheck(ORDER_SCHEMA, true, small).check(input(digits))))
                .contains("serai.limits.tree-size");
        assertThat(refusal(() -> new XmlSchemaCheck(List.of(ORDER_XSD), small)
                        .check(input("<order><line><qty>" + digits + "</qty></line></order>"))))
                .contains("/order/line/qty", "serai.limits.value-size");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "'$schema':'http://json-schema.org/draft-04/schema#',",
                "'$schema':'http://json-schema.org/draft-06/schema#',",
                "'$schema':'http://json-schema.org/draft-07/schema#',",
                "'$schema':'https://json-schema.org/draft/2019-09/schema',",
                "'$schema':'https://json-schema.org/draft/2020-12/schema',"
            })
    void everyDraftFollowsLocalReferences(String dialect) throws IOException {
        file("my schemas/types/id.json", "{" + dialect + "'allOf':[{'$ref':'../int.json#/definitions/n'}]}");
        file("my schemas/int.json", "{" + dialect + "'definitions':{'n':{'type':'integer'}}}");
        String root = file("my schemas/a.json", "\uFEFF{" + dialect + "'items':{'$ref':'types/id.json'}}");
        assertThat(refusal(() -> new JsonSchemaCheck(root, true, DEFAULTS).check(input("[1,true]"))))
                .contains("1 violation", "$[1]: ");
    }

    @Test
    void schemasOfOneNamespaceAddUp() throws IOException {
        String a = file("a.xsd", xsd("<element name='a' type='int'/>"));
        String b = file("b.xsd", xsd("<element name='b' type='int'/>"));
        XmlSchemaCheck check = new XmlSchemaCheck(List.of(a, b), DEFAULTS);
        assertThat(refusal(() -> check.check(input("<a>x</a>")))).contains("'x' is not");
        assertThat(refusal(() -> check.check(input("<b>x</b>")))).contains("'x' is not");
    }

    @Test
    void aMissingOrWrongSchemaStopsTheStart() throws IOException {
        for (String schema : List.of("{", "", "{'required':true}", "{'$ref':'#/nothing'}", "{'$ref':'gone.json'}")) {
            String path = file("wrong.json", schema);
            assertThatThrownBy(() -> new JsonSchemaCheck(path, true, DEFAULTS), schema)
                    .isInstanceOf(SetupException.class)
                    .hasMessageContaining(".json");
        }
        for (String schema :
                List.of("<", "<element name='a' type='nothing'/>", "<include schemaLocation='gone.xsd'/>")) {
            String path = file("wrong.xsd", xsd(schema));
            assertThatThrownBy(() -> new XmlSchemaCheck(List.of(path), DEFAULTS), schema)
                    .isInstanceOf(SetupException.class)
                    .hasMessageContaining(".xsd");
        }
    }

    @Test
    void webAddressesStandForLocalCopiesAndNothingIsFetched() throws IOException {
        AtomicInteger requests = new AtomicInteger();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        server.createContext("/", call -> {
            requests.incrementAndGet();
            call.close();
        });
        server.start();
        try {
            String web = "http://127.0.0.1:" + server.getAddress().getPort();
            String json = file("a.json", "{'$id':'" + web + "/v1/a.json','$ref':'types/b.json'}");
            file("types/b.json", "{'$ref':'" + web + "/other/c.json'}");
            String meta = file("meta.json", "{'$schema':'" + web + "/dialect'}");
            String xsd = file(
                    "a.xsd",
                    "<!DOCTYPE schema SYSTEM '" + web + "/XMLSchema.dtd'>"
                            + xsd("<include schemaLocation='" + web + "/c.xsd'/>"));
            assertThatThrownBy(() -> new JsonSchemaCheck(json, true, DEFAULTS)).hasMessageContaining("never fetched");
            assertThatThrownBy(() -> new JsonSchemaCheck(meta, true, DEFAULTS)).hasMessageContaining("never fetched");
            assertThatThrownBy(() -> new JsonSchemaCheck(web, true, DEFAULTS)).hasMessageContaining("never fetched");
            assertThatThrownBy(() -> new XmlSchemaCheck(List.of(xsd), DEFAULTS)).hasMessageContaining("never fetched");

            file("c.json", "{'type':'integer'}");
            file("c.xsd", xsd("<element name='a' type='int'/>"));
            assertThat(refusal(() -> new JsonSchemaCheck(json, true, DEFAULTS).check(input("true"))))
                    .contains("integer expected");
            new XmlSchemaCheck(List.of(xsd), DEFAULTS)
                    .check(input("<!DOCTYPE a SYSTEM '" + web + "/a.dtd'><a xmlns:i='http://www.w3.org/2001/"
                            + "XMLSchema-instance' i:noNamespaceSchemaLocation='" + web + "/d.xsd'>1</a>"));
            assertThat(requests).hasValue(0);
        } finally {
            server.stop(0);
        }
    }

    private static String xsd(String content) {
        return "<schema xmlns='http://www.w3.org/2001/XMLSchema'>" + content + "</schema>";
    }

    private String file(String name, String content) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, content.replace('\'', '"')).toString();
    }
}
