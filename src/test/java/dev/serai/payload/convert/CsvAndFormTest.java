package dev.serai.payload.convert;

import static dev.serai.payload.PayloadType.CSV;
import static dev.serai.payload.PayloadType.FORM;
import static dev.serai.payload.convert.Conversions.CONVERTER;
import static dev.serai.payload.convert.Conversions.converter;
import static dev.serai.payload.convert.Conversions.input;
import static dev.serai.payload.convert.Conversions.json;
import static dev.serai.payload.convert.Conversions.q;
import static dev.serai.payload.convert.Conversions.refusal;
import static dev.serai.payload.convert.Conversions.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.serai.content.Content;
import dev.serai.payload.MediaType;
import dev.serai.payload.convert.input.ConvertOptions;
import dev.serai.payload.convert.input.InputDocument;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvAndFormTest {
    private static final String TABLE =
            q("[{'sku':'0012','name':'Nut','price':'1,50'},{'sku':'7','name':'','price':'2'}]");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sku,name,price~0012,Nut,'1,50'~7,,2~",
                "sku;name;price~0012;Nut;1,50~7;;2",
                "sku\tname\tprice\r0012\tNut\t1,50\r7\t\t2\r",
                "sku|name|price~0012|Nut|1,50~7||2~\032",
                "sep=:\r~sku:name:price\r~0012:Nut:1,50\r~7::2\r~",
                "'sep=;'~sku;name;price~0012;Nut;1,50~7;;2",
                "~;;~sku;name;price~~0012;Nut;1,50~ ; ;~7;;2~;;~~",
                "sku, name, price~0012, Nut, '1,50'~7, , 2",
                "sku, name, price~0012, Nut,'1,50'~7, , 2",
                "Price list~sku;name;price~0012;Nut;1,50~7;;2",
                "Price list, March;;~2026-03-01;;~;;~sku;name;price~0012;Nut;1,50~7;;2",
                "Exported;2026-03-01;~;;~sku;name;price~0012;Nut;1,50~7;;2",
                "' sku ';'name';'price';;~'0012';'Nut';'1,50';;~'7';'';'2';;"
            })
    void aTableIsTheSameHoweverItWasSaved(String csv) throws IOException {
        assertThat(json(CSV, q(csv))).isEqualTo(TABLE);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        a,a,a_2,a~1,2,3,4     | [{'a':'1','a_3':'2','a_2':'3','a_4':'4'}]
        ,a,,column1~1,2,3,4   | [{'column1_2':'1','a':'2','column3':'3','column1':'4'}]
        a,b,~1,2,3~4,5,       | [{'a':'1','b':'2','column3':'3'},{'a':'4','b':'5'}]
        a,b,c~1,2,3~4         | [{'a':'1','b':'2','c':'3'},{'a':'4','b':'','c':''}]
        a,b~'x~''y''',5' disk | [{'a':'x\\n\\'y\\'','b':'5\\' disk'}]
        area,2025,2026~N,1,2  | [{'area':'N','2025':'1','2026':'2'}]
        id~1~2                | [{'id':'1'},{'id':'2'}]
        a,b~                  | []
        """)
    void noCellIsLost(String csv, String expected) throws IOException {
        assertThat(json(CSV, q(csv))).isEqualTo(q(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        a;b,c~x;1,5~y;2,5       | Say which with 'separator'
        Bob,12~Ann,13           | Name the columns with 'columns'
        name~Doe, Jo~Roe, Al    | could be line 1 or the wider line 2
        a,b,~x,y,z              | Say which with 'headerLine'
        a,b~1,2~~3,4,5          | Line 4 of the CSV has 3 cells and the header has 2
        a,b~1,2~'3,4~5,6        | line 3 has a quote that is never closed
        ~,,~                    | The CSV is empty
        a,b~'1'x,2              | line 2 has text after a closing quote
        """)
    void whatIsAmbiguousOrBrokenGetsAMessage(String csv, String message) {
        assertThat(refusal(() -> json(CSV, q(csv)))).contains(message);
    }

    @Test
    void optionsSettleWhatIsAmbiguous() throws IOException {
        assertThat(json(CSV, "a;b,c\nx;1,5", new ConvertOptions().separator("semicolon")))
                .isEqualTo(q("[{'a':'x','b,c':'1,5'}]"));
        assertThat(json(CSV, "Bob,12", new ConvertOptions().columns(List.of("n", "age"))))
                .isEqualTo(q("[{'n':'Bob','age':'12'}]"));
        assertThat(json(CSV, "\"odd,title,here\r\n\r\n38,40\r\n1,2", new ConvertOptions().headerLine(3)))
                .isEqualTo(q("[{'38':'1','40':'2'}]"));
        assertThat(json(CSV, "a,b\n1,2", new ConvertOptions().headerLine(1).columns(List.of("x", "y"))))
                .isEqualTo(q("[{'x':'1','y':'2'}]"));
        assertThat(refusal(() -> json(CSV, "a,b\n1,2", new ConvertOptions().headerLine(9))))
                .contains("no header on line 9");
    }

    @Test
    void aCodePageIsNeverGuessed() throws IOException {
        Content bytes = Content.of("a,b\nŁódź,1".getBytes("windows-1250"));
        InputDocument mislabelled = new InputDocument(bytes, MediaType.parse("text/csv; charset=windows-1252"));
        String expected = q("[{'a':'Łódź','b':'1'}]");
        assertThat(refusal(() ->
                        result(spool -> CONVERTER.toJson(new InputDocument(bytes), CSV, new ConvertOptions(), spool))))
                .startsWith("malformed-text: Line 2 ");
        assertThat(result(spool -> CONVERTER.toJson(mislabelled, CSV, new ConvertOptions().charset("cp1250"), spool)))
                .isEqualTo(expected);
        assertThat(result(spool -> converter("serai.unwrap.fallback-charset", "windows-1250")
                        .toJson(new InputDocument(bytes), CSV, new ConvertOptions(), spool)))
                .isEqualTo(expected);
        assertThat(json(CSV, "a,b\nŁódź,1", new ConvertOptions().charset("cp1250")))
                .isEqualTo(expected);
    }

    @Test
    void aRowOfMillionsOfCellsIsRefusedBeforeItFillsMemory() {
        assertThat(refusal(() -> json(CSV, "a,b\n" + ",".repeat(2_000_000)))).startsWith("too-large");
    }

    @Test
    void rowsAndFieldsAreLimited() {
        Converter small = converter("serai.limits.value-size", "1KB");
        String value = "x".repeat(9000);
        assertThat(refusal(() ->
                        result(spool -> small.toJson(input("a,b\n\"" + value), CSV, new ConvertOptions(), spool))))
                .contains("row on line 2", "serai.limits.value-size");
        assertThat(refusal(() -> result(spool -> small.toJson(input("a=" + value), FORM, new ConvertOptions(), spool))))
                .contains("serai.limits.value-size");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        a=1&b=0012&a=3~          | {'a':['1','3'],'b':'0012'}
        n=Zo%C3%AB+é%2B&p=5%+%zz | {'n':'Zoë é+','p':'5% %zz'}
        flag&&e=&x=a=b           | {'flag':'','e':'','x':'a=b'}
        t%5B%5D=1&tag=2          | {'t[]':['1'],'tag':['2']}
        """)
    void formFieldsBecomeMembers(String form, String expected) throws IOException {
        assertThat(json(FORM, q(form), new ConvertOptions().arrays(List.of("tag"))))
                .isEqualTo(q(expected));
    }

    @Test
    void formEscapesThatAreNotUtf8NeedACharset() throws IOException {
        assertThat(refusal(() -> json(FORM, "n=Zo%EB"))).contains("field 'n' has bytes that are not valid UTF-8");
        assertThat(json(FORM, "n=Zo%EB", new ConvertOptions().charset("windows-1252")))
                .isEqualTo(q("{'n':'Zoë'}"));
    }
}
