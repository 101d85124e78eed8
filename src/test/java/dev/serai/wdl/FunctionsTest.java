package dev.serai.wdl;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FunctionsTest {
    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
            utcNow() => 2024-02-29T13:05:09.1234567Z
            getFutureTime(1, 'Year', 'u') => 2025-02-28 13:05:09Z
            getPastTime(2, 'week', 'r') => Thu, 15 Feb 2024 13:05:09 GMT
            ticks('2018-03-15T00:00:00Z') => 636566688000000000
            addDays('2018-03-15T10:00:00+02:00', 1) => 2018-03-16T08:00:00.0000000+00:00
            formatDateTime('2018-03-15T23:00:00.12345678-0130') => 2018-03-16T00:30:00.1234568+00:00
            formatDateTime('Thu, 15 Mar 2018 13:27:36 GMT') => 2018-03-15T13:27:36.0000000Z
            formatDateTime('March 5, 2018 1:02 PM', 's') => 2018-03-05T13:02:00
            formatDateTime('5-Mar-18 12 AM', 's') => 2018-03-05T00:00:00
            formatDateTime('2018-03-05 07:08', 'G') => 3/5/2018 7:08:00 AM
            formatDateTime('2018-03', 's') => 2018-03-01T00:00:00
            formatDateTime('17:30', 's') => 2024-02-29T17:30:00
            formatDateTime('2018-03-05', 'd', 'de-DE') => 05.03.2018
            formatDateTime('2018-03-05', 'D', 'de-DE') => Montag, 5. März 2018
            formatDateTime('2018-03-05', 'M', 'de-DE') => 5. März
            formatDateTime('2018-03-05', 'Y', 'es-ES') => marzo de 2018
            formatDateTime('2018-03-05', 'M', 'ja-JP') => 3月5日
            formatDateTime('2018-03-05T14:00', 'g', 'en-GB') => 05/03/2018 14:00
            formatDateTime('2018-03-05', 'dd/MM/yyyy', 'de-DE') => 05.03.2018
            formatDateTime('2018-03-05', 'MMMM, d MMMM', 'pl-PL') => marca, 5 marca
            formatDateTime('2018-03-05', 'MMMM', 'pl-PL') => marzec
            formatDateTime('2018-03-05T01:02:03.4500Z', '%h t ss.FFFF ff K zzz \\d') => 1 A 03.45 45 Z +00:00 d
            parseDateTime('05.03.2018 14:30', 'de-DE') => 2018-03-05T14:30:00.0000000
            parseDateTime('lunes, 5 de marzo de 2018', 'es-ES') => 2018-03-05T00:00:00.0000000
            parseDateTime('180305 0230PM', 'en-US', 'yyMMdd hhmmtt') => 2018-03-05T14:30:00.0000000
            convertToUtc('2024-10-27T02:30:00', 'W. Europe Standard Time') => 2024-10-27T01:30:00.0000000Z
            convertTimeZone('2024-07-01T12:00', 'india standard time', 'UTC') => 2024-07-01T06:30:00.0000000Z
            convertFromUtc('2024-01-01T12:00', 'GMT Standard Time') => 2024-01-01T12:00:00.0000000
            dateDifference('2024-01-02T00:00:00.5', '2024-01-01') => -1.00:00:00.5000000
            formatTimeSpan('1.02:03:04', 'G') => 1:02:03:04.0000000
            formatTimeSpan('02:03', 'hh\\hmm') => 02h03
            formatNumber(34.5, '00') => 35
            formatNumber(2.675, 'F2') => 2.68
            formatNumber(-1234.567, 'N') => -1,234.57
            formatNumber(-1234, 'D6') => -001234
            formatNumber(255, 'x4') => 00ff
            formatNumber(1052.0329112756, 'E') => 1.052033E+003
            formatNumber(123.4546, 'G4', 'sv-SE') => 123,5
            formatNumber(0.1234, 'P1') => 12.3%
            formatNumber(1234.5, 'C', 'de-DE') => 1.234,50 €
            formatNumber(12345678, 'N0', 'en-IN') => 1,23,45,678
            formatNumber(0.45, '#.##') => .45
            formatNumber(1234567890, '(###) ###-####') => (123) 456-7890
            formatNumber(1234567890, '#,##0,,') => 1,235
            formatNumber(0.086, '#0.##%') => 8.6%
            formatNumber(86000, '0.###E+000') => 8.6E+004
            formatNumber(-12.3, '0.00;(0.00);nil') => (12.30)
            formatNumber(-0.001, '0.00;(0.00);nil') => nil
            formatNumber(12.5, '.00 ''#''') => 12.50 #
            div(decimal('1'), 3) => 0.3333333333333333333333333333
            add(decimal('1.10'), decimal('2')) => 3.10
            add(0.1, 0.2) => 0.30000000000000004
            createArray(1e15, 1e-5, 2e23, 0.0001) => [1E+15,1E-05,2E+23,0.0001]
            add(json('1.10'), 1) => 2.1
            decimal(json('12345678901234567.89')) => 12345678901234567.89
            decimal(json('1.10')) => 1.10
            json('[1.10,1e2,-0,123456789012345678901234567890]') => [1.10,1e2,-0,123456789012345678901234567890]
            json('{a: ''b'', /* c */}') => {"a":"b"}
            union(createArray(1, '1', 100), createArray(1.0, decimal('100.0'))) => [1,"1",100]
            equals(null, '') => False
            sort(createArray('b', 'A', 'a', 'C')) => ["a","A","b","C"]
            nthIndexOf('aXbxcx', 'x', -2) => 3
            array(createArray(1)) => [1]
            json('{"a":{"b":1}}')?['a/b'] => 1
            uriPathAndQuery('HTTP://u:p@Example.org/a/./b/../c d?x=ü#f') => /a/c%20d?x=%C3%BC
            uriPort('https://example.org') => 443
            encodeURIComponent('a b/ü~*') => a%20b%2F%C3%BC~%2A
            encodeURIComponent('runs/', 7) => runs%2F7
            json(null) => {}
            sort(createArray(true, null, false)) => [null,false,true]
            mul(decimal('2'), json('1.10')) => 2.2
            convertFromUtc('2024-07-01T12:00', 'W Europe Standard Time', 'HH') => 14
            length(guid('X')) => 68
            json(xml('<a xmlns:j="http://james.newtonking.com/projects/json"><b j:Array="true">1</b></a>')) => {"a":{"b":["1"]}}
            xml(json('{"p:a":{"b":true,"@xmlns:p":"u","p:c":[null,""]}}')) => <p:a xmlns:p="u"><b>true</b><p:c /><p:c></p:c></p:a>
            first(xpath(xml('<a xmlns="u" xmlns:p="v"><b><c p:x="1"/></b></a>'), '/*/*')) => <b xmlns="u"><c p:x="1" xmlns:p="v" /></b>
            xpath(xml('<a x="1"/>'), '/a/@x') => ["1"]
            """)
    void aCallGivesItsResult(String expression, String result) {
        assertThat(Expressions.PLAIN.text("@" + expression)).isEqualTo(result);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
            formatDateTime('15/03/2018') => 'formatDateTime' was given the date time string '15/03/2018'
            formatDateTime('20180315') => is not valid
            formatDateTime('2018-02-30') => is not valid
            addDays('9999-12-31', 1) => outside the years 1 to 9999
            convertToUtc('2024-03-31T02:30:00', 'W. Europe Standard Time') => skip
            convertFromUtc(utcNow(), 'Mars') => does not know the time zone 'Mars'
            formatNumber(1, 'N', 'xx-YY') => not a known locale
            toUpper(1) => 'toUpper' expects its first parameter to be a string. The provided value is of type 'Integer'.
            greater(null, 1) => of type 'Null' and 'Integer'
            add(json('123456789012345678901234567890'), 1) => an integer of 64 bits
            div(1, 0) => by zero
            int('1e999999999') => cannot be converted
            range(0, 100001) => a count from 0 to 100000
            json('{"a":1}').b => cannot be evaluated because property 'b' doesn't exist, available properties are 'a'.
            'text'?.b => not supported on values of type 'String'
            xml('<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>') => DOCTYPE
            xml(json('{"a":"\\u0001"}')) => XML cannot hold the character U+0001
            xpath(xml('<a/>'), 'document("a.xml")') => no function 'document'
            """)
    void aFailureSaysWhy(String expression, String message) {
        assertThat(Expressions.PLAIN.failure("@" + expression)).hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            @formatDateTime(triggerBody())
            @utcNow('o', triggerBody())
            @json('{}')[triggerBody()]
            @setProperty(json('{}'), triggerBody(), 1).other
            @xml(concat('<', triggerBody(), '></a>'))
            @json(triggerBody())
            @xpath(xml('<a/>'), concat(triggerBody(), '()'))
            @formatTimeSpan(triggerBody())
            """)
    void anOddValueFailsTheExpression(String expression) {
        assertThat(Expressions.with(TextNode.valueOf("odd")).failure(expression).getMessage())
                .isNotBlank();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            @replace(triggerBody(), '<', triggerBody())
            @join(range(0, 10000), triggerBody())
            @{triggerBody()}@{triggerBody()}
            @createArray(triggerBody(), triggerBody())
            @setProperty(json('{}'), triggerBody(), triggerBody())
            @split(triggerBody(), '<')
            @chunk(triggerBody(), 1)
            @base64(triggerBody())
            @uriComponent(triggerBody())
            @encodeXmlValue(triggerBody())
            @encodeXmlName(triggerBody())
            @xml(setProperty(json('{}'), 'a', triggerBody()))
            """)
    void noFunctionMakesMoreThanTheLimit(String expression) {
        assertThat(new Expressions(TextNode.valueOf("<".repeat(90_000)), 100_000).failure(expression))
                .hasMessageContaining("which is the limit");
    }

    @Test
    void functionsOnObjectsLeaveTheirArgumentAlone() {
        JsonNode body = Values.parse("{\"a\":{\"b\":1}}");

        Expressions.with(body)
                .value(
                        "@createArray(setProperty(triggerBody(), 'a', 2), addProperty(triggerBody(), 'c', 2),"
                                + " removeProperty(triggerBody(), 'a'), intersection(triggerBody(), json('{}')),"
                                + " union(triggerBody(), json('{\"d\":1}')), mergeObjects(triggerBody(), json('{\"a\":{\"e\":1}}')))");

        assertThat(Values.json(body)).isEqualTo("{\"a\":{\"b\":1}}");
    }

    @Test
    void aGuidComesFromTheContext() {
        assertThat(UUID.fromString(Expressions.PLAIN.text("@guid()")))
                .returns(4, UUID::version)
                .returns(2, UUID::variant)
                .hasToString(Expressions.PLAIN.text("@guid()"));
    }
}
