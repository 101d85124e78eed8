package dev.serai.ledger.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.serai.ledger.Ledger;
import dev.serai.ledger.LedgerException;
import dev.serai.ledger.history.HistorySearch;
import dev.serai.ledger.history.Step;
import dev.serai.settings.SetupException;
import dev.serai.testing.Postgres;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class PostgresLedgerIT extends LedgerContract {
    private static Postgres postgres;

    @BeforeAll
    static void startServer() throws Exception {
        postgres = new Postgres();
    }

    @AfterAll
    static void stopServer() throws Exception {
        if (postgres != null) {
            postgres.close();
        }
    }

    @Override
    Map<String, String> emptyLedger() throws SQLException {
        return new HashMap<>(postgres.newLedger());
    }

    @Override
    Connection connect(String file) throws SQLException {
        return DriverManager.getConnection(settings.get("serai.ledger.url"), Postgres.USER, Postgres.PASSWORD);
    }

    @Test
    void nodesThatStartTogetherShareOneSchema() throws SQLException {
        settings = emptyLedger();
        List<Ledger> nodes = together(4, node -> open());
        try {
            nodes.get(0).deadLetters().add(letter("a", "xml", "timeout"));
            assertThat(nodes)
                    .allSatisfy(node -> assertThat(node.deadLetters().find("a")).isPresent());
        } finally {
            nodes.forEach(Ledger::close);
        }
    }

    @Test
    void anOutageIsReportedAndHealsByItselfWithItsHistory() throws Exception {
        settings.put("serai.ledger.connect-timeout", "1s");
        restart();
        postgres.stop();
        try {
            ledger.history()
                    .record(new Step(
                            clock.instant(), Step.Kind.RECEIVED, "m", "m", "m", "inbox", 0, Map.of(), Map.of()));
            await().atMost(Duration.ofSeconds(60)).until(() -> ledger.trouble().isPresent());
            assertThatThrownBy(() -> ledger.deadLetters().add(letter("a", "xml", "timeout")))
                    .isInstanceOf(LedgerException.class);
        } finally {
            postgres.start();
        }

        await().atMost(Duration.ofSeconds(60)).ignoreExceptions().untilAsserted(() -> {
            assertThat(ledger.trouble()).isEmpty();
            assertThat(ledger.history().search(HistorySearch.of()).traces()).hasSize(1);
            assertThat(ledger.deadLetters().add(letter("a", "xml", "timeout"))).isTrue();
        });
    }

    @Test
    void aWrongPasswordStopsTheStartAndIsNotShown() {
        settings.put("serai.ledger.url", settings.get("serai.ledger.url") + "?password=hunter2");

        assertThatThrownBy(this::open)
                .isInstanceOf(SetupException.class)
                .hasMessageContainingAll("password authentication failed", "serai.ledger.password")
                .hasMessageNotContaining("hunter2");
    }
}
