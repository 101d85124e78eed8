package dev.serai.ledger.database;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Keeps a connection's latest statements prepared, for a driver that does not. SQLite takes about as long to prepare a
 * small statement as to run it. They end with their connection, and like it serve one thread at a time.
 */
final class PreparedStatements {
    /** A longer statement has a list of values in it, and is seldom run twice. */
    private static final int LONGEST = 1000;

    /** Runs a statement, and closes any result that it opens. */
    interface Use<T> {
        T run(PreparedStatement prepared) throws SQLException;
    }

    private final Connection connection;
    private final int most;

    /** The one used longest ago is first. One in use is not here, so reading a row may run the same query again. */
    private final Map<String, PreparedStatement> idle = new LinkedHashMap<>();

    PreparedStatements(Connection connection, int most) {
        this.connection = connection;
        this.most = most;
    }

    <T> T use(String text, Use<T> use) throws SQLException {
        // Some pragmas do their work while they are prepared.
        if (most == 0 || text.length() > LONGEST || text.startsWith("pragma")) {
            try (PreparedStatement once = connection.prepareStatement(text)) {
                return use.run(once);
            }
        }
        PreparedStatement known = idle.remove(text);
        PreparedStatement prepared = known != null ? known : connection.prepareStatement(text);
        PreparedStatement spare = prepared;
        try {
            T result = use.run(prepared);
            prepared.clearParameters();
            spare = idle.put(text, prepared);
            if (idle.size() > most) {
                spare = idle.remove(idle.keySet().iterator().next());
            }
            return result;
        } finally {
            if (spare != null) {
                spare.close();
            }
        }
    }
}
