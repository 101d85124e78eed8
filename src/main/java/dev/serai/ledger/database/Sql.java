package dev.serai.ledger.database;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Statements on one connection. Text arguments are cleaned, and instants become milliseconds. */
public final class Sql {
    /** Something to do with a connection. A write may be run again after a rollback. */
    public interface Work<T> {
        T run(Sql sql) throws SQLException;
    }

    /** Reads the current row. */
    public interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    private static final Instant FAR_FUTURE = Instant.ofEpochMilli(Long.MAX_VALUE);

    private final Connection connection;
    private final PreparedStatements statements;

    public Sql(Connection connection) {
        this(connection, 0);
    }

    /** Keeps so many statements prepared, until the connection is closed. */
    Sql(Connection connection, int kept) {
        this.connection = connection;
        statements = new PreparedStatements(connection, kept);
    }

    Connection connection() {
        return connection;
    }

    public int update(String statement, @Nullable Object... arguments) throws SQLException {
        return statements.use(statement, prepared -> {
            bind(prepared, arguments);
            return prepared.executeUpdate();
        });
    }

    /** Runs a statement to its end, whatever it returns. */
    public void execute(String statement) throws SQLException {
        try (Statement plain = connection.createStatement()) {
            plain.executeUpdate(statement);
        }
    }

    /** Runs a statement once for each set of arguments. */
    public void batch(String statement, List<Object[]> rows) throws SQLException {
        if (rows.isEmpty()) {
            return;
        }
        try (PreparedStatement prepared = connection.prepareStatement(statement)) {
            for (Object[] arguments : rows) {
                bind(prepared, arguments);
                prepared.addBatch();
            }
            prepared.executeBatch();
        }
    }

    public <T> List<T> list(String query, Row<T> row, @Nullable Object... arguments) throws SQLException {
        return statements.use(query, prepared -> {
            bind(prepared, arguments);
            try (ResultSet rows = prepared.executeQuery()) {
                List<T> found = new ArrayList<>();
                while (rows.next()) {
                    found.add(row.read(rows));
                }
                return found;
            }
        });
    }

    public <T> Optional<T> first(String query, Row<T> row, @Nullable Object... arguments) throws SQLException {
        return list(query, row, arguments).stream().findFirst();
    }

    /** The first column of the first row, or 0 when there is none. */
    public long number(String query, @Nullable Object... arguments) throws SQLException {
        return first(query, row -> row.getLong(1), arguments).orElse(0L);
    }

    public static String placeholders(int count) {
        return "(" + String.join(",", Collections.nCopies(count, "?")) + ")";
    }

    public static Instant instant(ResultSet row, String column) throws SQLException {
        return Instant.ofEpochMilli(row.getLong(column));
    }

    private static void bind(PreparedStatement prepared, @Nullable Object[] arguments) throws SQLException {
        for (int i = 0; i < arguments.length; i++) {
            Object argument = arguments[i];
            if (argument instanceof String text) {
                prepared.setString(i + 1, clean(text));
            } else if (argument instanceof Instant at) {
                prepared.setLong(i + 1, at.isAfter(FAR_FUTURE) ? Long.MAX_VALUE : at.toEpochMilli());
            } else {
                prepared.setObject(i + 1, argument);
            }
        }
    }

    /** PostgreSQL refuses NUL, and a lone surrogate has no UTF-8 form. */
    private static String clean(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) == 0 || Character.isSurrogate(text.charAt(i))) {
                StringBuilder cleaned = new StringBuilder(text.length());
                text.codePoints()
                        .forEach(point -> cleaned.appendCodePoint(
                                point == 0 || Character.getType(point) == Character.SURROGATE ? 0xfffd : point));
                return cleaned.toString();
            }
        }
        return text;
    }
}
