package dev.serai.ledger.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class PreparedStatementsTest {
    private final Connection connection;

    PreparedStatementsTest() throws SQLException {
        connection = DriverManager.getConnection("jdbc:sqlite::memory:");
    }

    @AfterEach
    void close() throws SQLException {
        connection.close();
    }

    @Test
    void aStatementIsUsedAgainUntilLaterOnesPushItOut() throws SQLException {
        PreparedStatements statements = new PreparedStatements(connection, 2);
        PreparedStatement one = statements.use("select 1", prepared -> prepared);
        PreparedStatement two = statements.use("select 2", prepared -> prepared);

        assertThat(statements.<PreparedStatement>use("select 1", prepared -> prepared))
                .isSameAs(one);
        statements.use("select 3", prepared -> prepared);

        assertThat(List.of(one.isClosed(), two.isClosed())).containsExactly(false, true);
    }

    @Test
    void readingARowMayRunTheSameQuery() throws SQLException {
        Sql sql = new Sql(connection, 2);
        String query = "select ? union all select 7";
        assertThat(sql.number(query, 5)).isEqualTo(5);

        assertThat(sql.list(query, row -> sql.number(query, 100) + row.getLong(1), 1))
                .containsExactly(101L, 107L);
    }

    @Test
    void aStatementWorksAgainAfterItHasFailed() throws SQLException {
        Sql sql = new Sql(connection, 2);
        sql.execute("create table numbers (n integer primary key)");
        String insert = "insert into numbers values (?)";
        sql.update(insert, 1);

        assertThatThrownBy(() -> sql.update(insert, 1)).isInstanceOf(SQLException.class);

        sql.update(insert, 2);
        assertThat(sql.number("select sum(n) from numbers")).isEqualTo(3);
    }
}
