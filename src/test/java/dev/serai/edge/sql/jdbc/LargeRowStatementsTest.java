package dev.serai.edge.sql.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LargeRowStatementsTest {
    @Test
    void theStatementThatWasUsedLongestAgoIsForgotten() {
        LargeRowStatements statements = new LargeRowStatements();
        IntStream.range(0, LargeRowStatements.MOST).forEach(n -> statements.add(select(n)));
        assertThat(statements.contains(select(0))).isTrue();

        assertThat(statements.add(select(-1))).isTrue();

        assertThat(statements.contains(select(1))).isFalse();
        assertThat(statements.add(select(0))).isFalse();
    }

    private static SqlText select(int number) {
        return new SqlText("select " + number, List.of());
    }
}
