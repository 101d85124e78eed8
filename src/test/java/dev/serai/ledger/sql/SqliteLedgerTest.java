package dev.serai.ledger.sql;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.serai.settings.SetupException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqliteLedgerTest extends LedgerContract {
    @TempDir
    Path folder;

    private Path data() {
        return folder.resolve("odd ?#% name");
    }

    @Override
    Map<String, String> emptyLedger() {
        return Map.of("serai.data.dir", data().toString());
    }

    @Override
    Connection connect(String file) throws SQLException {
        return DriverManager.getConnection(
                "jdbc:sqlite:" + data().resolve("ledger").resolve(file).toUri());
    }

    @Test
    void aFileThatIsNoDatabaseStopsTheStartAndIsNamed() throws IOException {
        ledger.close();
        Files.writeString(data().resolve("ledger/ledger.db"), "not a database ".repeat(100));

        assertThatThrownBy(this::open)
                .isInstanceOf(SetupException.class)
                .hasMessageContainingAll("ledger.db", "not a database");
    }
}
