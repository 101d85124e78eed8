package dev.serai.group;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.serai.channel.Bodies;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.group.GroupAssembler.StoredDocument;
import dev.serai.ledger.Ledger;
import dev.serai.ledger.sql.SqlLedger;
import dev.serai.retry.FaultException;
import dev.serai.settings.Settings;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Clock;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.support.DefaultExchange;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

class ExchangeCodecTest {
    private final CamelContext context = new DefaultCamelContext();
    private Ledger ledger;
    private Spool spool;

    record Line(String sku, BigDecimal price, LocalDate day) {}

    @BeforeEach
    void open(@TempDir Path folder) {
        context.start();
        ledger = SqlLedger.open(
                new Settings(Map.of("serai.data.dir", folder.toString())),
                new SimpleMeterRegistry(),
                Clock.systemUTC());
        spool = new Spool(folder);
    }

    @AfterEach
    void close() {
        spool.close();
        ledger.close();
        context.stop();
    }

    @Test
    void randomValuesComeBackAsTheyWere() throws IOException {
        Random random = new Random(1);
        for (int run = 0; run < 300; run++) {
            Exchange exchange = exchange(value(random, 0));
            exchange.getMessage().setHeader("header", List.of(run, "x".repeat(run % 9 == 0 ? 50_000 : 1)));
            exchange.getMessage().setHeader("CamelFileName", "a.xml");
            exchange.setProperty("property", (long) run);
            exchange.setVariable("variable", new BigDecimal("1.50"));

            Exchange again = decode(codec().encode(exchange, spool));

            assertThat(new Object[] {again.getMessage().getBody()})
                    .usingRecursiveComparison()
                    .isEqualTo(new Object[] {exchange.getMessage().getBody()});
            assertThat(again.getMessage().getHeaders())
                    .isEqualTo(exchange.getMessage().getHeaders());
            assertThat(again.getProperty("property")).isEqualTo((long) run);
            assertThat(again.getVariable("variable")).isEqualTo(new BigDecimal("1.50"));
        }
    }

    @Test
    void damagedTextIsAPermanentFaultAndNothingElse() throws IOException {
        Random random = new Random(2);
        int refused = 0;
        for (int run = 0; run < 1000; run++) {
            StoredDocument stored = codec().encode(exchange(java.util.Arrays.asList(value(random, 1))), spool);
            byte[] bytes = stored.body().bytes().clone();
            bytes[random.nextInt(bytes.length)] = (byte) "[]\",x0 ".charAt(random.nextInt(7));
            try {
                decode(new StoredDocument(stored.headers(), Content.of(bytes)));
            } catch (FaultException e) {
                assertThat(e.fault().reason()).isEqualTo("bad-group-state");
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(300);
    }

    @Test
    void xmlAndLargeStreamsInsideAListAreKept() throws IOException {
        byte[] large = new byte[400_000];
        new Random(3).nextBytes(large);
        Element element = context.getTypeConverter()
                .convertTo(Document.class, "<a xmlns='n'>ü</a>")
                .getDocumentElement();

        List<?> again = decode(codec().encode(exchange(List.of(element, Bodies.asStream(Content.of(large)))), spool))
                .getMessage()
                .getBody(List.class);

        assertThat(((Element) again.get(0)).getTextContent()).isEqualTo("ü");
        assertThat((java.io.InputStream) again.get(1)).hasBinaryContent(large);
    }

    @Test
    void aBodyThatWouldNotComeBackIsRefusedAndSuchAHeaderLeftOut() throws IOException {
        assertThatThrownBy(() -> codec().encode(exchange(new Object()), spool))
                .hasMessageContainingAll("java.lang.Object", "Marshal");

        Exchange exchange = exchange("text");
        exchange.getMessage().setHeaders(new LinkedHashMap<>(Map.of("odd", new Object(), "Authorization", "secret")));
        assertThat(codec().encode(exchange, spool).headers()).containsOnlyKeys("SeraiGroupState");
    }

    @Test
    void editedTextCannotNameAClassThatNoRouteHasStored() throws IOException {
        StoredDocument stored = codec().encode(exchange(List.of()), spool);
        Content edited = Content.of("[\"bean\",\"java.io.File\",\"\\\"x\\\"\"]".getBytes(StandardCharsets.UTF_8));

        assertThatThrownBy(() -> decode(new StoredDocument(stored.headers(), edited)))
                .hasMessageContaining("java.io.File is not one that the routes have stored");
    }

    private static Object value(Random random, int depth) {
        return switch (random.nextInt(depth > 2 ? 8 : 10)) {
            case 0 -> null;
            case 1 -> "ü\0\"\ud83d\ude00" + random.nextInt();
            case 2 -> random.nextInt();
            case 3 -> random.nextDouble();
            case 4 -> random.nextBoolean();
            case 5 -> new byte[] {65, (byte) random.nextInt()};
            case 6 -> new UUID(random.nextLong(), 1);
            case 7 -> new Line("a", new BigDecimal("1.10"), LocalDate.ofEpochDay(random.nextInt(9999)));
            case 8 -> {
                List<Object> list = new ArrayList<>();
                random.ints(random.nextInt(4)).forEach(n -> list.add(value(random, depth + 1)));
                yield list;
            }
            default -> {
                Map<Object, Object> map = new LinkedHashMap<>();
                random.ints(random.nextInt(4)).forEach(n -> map.put(n, value(random, depth + 1)));
                yield map;
            }
        };
    }

    /** A new one each time, as after a restart. */
    private ExchangeCodec codec() {
        return new ExchangeCodec(new StoredTypes(context, ledger.records()));
    }

    private Exchange decode(StoredDocument stored) throws IOException {
        Exchange exchange = new DefaultExchange(context);
        codec().decode(stored, exchange, spool);
        return exchange;
    }

    private Exchange exchange(Object body) {
        Exchange exchange = new DefaultExchange(context);
        Bodies.lend(exchange, spool);
        exchange.getMessage().setBody(body);
        return exchange;
    }
}
