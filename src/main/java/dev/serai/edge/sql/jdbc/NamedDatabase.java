package dev.serai.edge.sql.jdbc;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.serai.payload.convert.input.ConvertSettings;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import dev.serai.retry.Faults;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One database. It connects at its first use, and every failure is a classified {@link FaultException}. */
public final class NamedDatabase {
    private static final Faults FAULTS = new Faults(List.of());
    /** Lets the database's own cancelling of a statement come before the cut of its connection. */
    private static final Duration CANCEL_TIME = Duration.ofSeconds(5);

    final SqlDialect dialect;
    final Duration queryTimeout;
    final long rowLimit;
    final LargeRowStatements fetchedSingly = new LargeRowStatements();

    private final String name;
    private final HikariConfig config = new HikariConfig();
    private @Nullable HikariDataSource pool;

    /** What is done in one transaction. */
    @FunctionalInterface
    public interface Work<T> {
        T run(SqlTransaction transaction) throws IOException;
    }

    NamedDatabase(String name, Settings settings) {
        this.name = name;
        String url = settings.get(DatabaseSettings.URL.named(name));
        dialect = SqlDialect.of(url);
        queryTimeout = settings.get(DatabaseSettings.QUERY_TIMEOUT.named(name));
        rowLimit = settings.get(ConvertSettings.VALUE_SIZE);
        requireDriver(url);
        Duration connectTimeout = settings.get(DatabaseSettings.CONNECT_TIMEOUT.named(name));
        config.setPoolName("serai-database-" + name);
        config.setJdbcUrl(url);
        settings.find(DatabaseSettings.USER.named(name)).ifPresent(config::setUsername);
        settings.find(DatabaseSettings.PASSWORD.named(name)).ifPresent(config::setPassword);
        config.setMaximumPoolSize(settings.get(DatabaseSettings.CONNECTIONS.named(name)));
        config.setMinimumIdle(0);
        config.setInitializationFailTimeout(-1);
        config.setConnectionTimeout(connectTimeout.toMillis());
        config.setAutoCommit(false);
        driverOptions(connectTimeout).forEach(config::addDataSourceProperty);
    }

    public String name() {
        return name;
    }

    /** Reads SQL as this database does. Throws {@link IllegalArgumentException}, with a sentence. */
    public SqlText parse(String sql) {
        return SqlText.parse(sql, dialect);
    }

    /** Does the work and rolls it back. */
    public <T> T read(Work<T> work) throws IOException {
        return transact(work, false);
    }

    /** Does the work and commits it, or none of it. */
    public <T> T write(Work<T> work) throws IOException {
        return transact(work, true);
    }

    synchronized void close() {
        if (pool != null) {
            pool.close();
            pool = null;
        }
    }

    FaultException failure(SQLException cause) {
        Fault fault = FAULTS.classify(cause);
        return new FaultException(
                new Fault(fault.permanent(), fault.reason(), "In the database " + name + ": " + fault.detail(), null),
                cause);
    }

    private <T> T transact(Work<T> work, boolean commit) throws IOException {
        // The pool closes the statements, and rolls back what is not committed.
        try (Connection connection = connect()) {
            limitSilence(connection);
            T result = work.run(new SqlTransaction(this, connection));
            if (commit) {
                connection.commit();
            } else {
                connection.rollback();
            }
            return result;
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** No document is at fault when there is no connection, even if the password is refused. */
    private Connection connect() {
        try {
            return pool().getConnection();
        } catch (SQLException e) {
            String why = e.getCause() == null
                    ? "None became free in time; see "
                            + DatabaseSettings.CONNECTIONS.named(name).key() + " and "
                            + DatabaseSettings.CONNECT_TIMEOUT.named(name).key() + "."
                    : FAULTS.classify(e.getCause()).detail();
            throw new FaultException(
                    Fault.temporary(
                            "database-unavailable", "There is no connection to the database " + name + ". " + why),
                    e);
        }
    }

    private synchronized HikariDataSource pool() {
        if (pool == null) {
            pool = new HikariDataSource(config);
        }
        return pool;
    }

    private void limitSilence(Connection connection) throws SQLException {
        try {
            connection.setNetworkTimeout(
                    Runnable::run, (int) queryTimeout.plus(CANCEL_TIME).toMillis());
        } catch (java.sql.SQLFeatureNotSupportedException optional) {
            // Then the statement's own time-out is all that there is.
        }
    }

    /** The URL overrules those for PostgreSQL. */
    private Map<String, String> driverOptions(Duration connectTimeout) {
        String seconds = String.valueOf(connectTimeout.toSeconds());
        if (dialect != SqlDialect.POSTGRESQL) {
            return Map.of();
        }
        return Map.of(
                "ApplicationName", "serai",
                "tcpKeepAlive", "true",
                "connectTimeout", seconds,
                "socketTimeout", seconds,
                // The server's detail quotes rows, which hold users' data.
                "logServerErrorDetail", "false",
                // Otherwise a value's text would change from the fifth run of a statement on.
                "prepareThreshold", "0",
                "maxResultBuffer", String.valueOf(rowLimit));
    }

    private void requireDriver(String url) {
        try {
            var unused = DriverManager.getDriver(url);
        } catch (SQLException e) {
            throw new SetupException("No driver takes "
                    + DatabaseSettings.URL.named(name).key() + ". "
                    + (dialect == SqlDialect.OTHER
                            ? "Put the jar of the driver for " + url.substring(0, url.indexOf(':', 5)) + " in ext/."
                            : "Check its form."));
        }
    }
}
