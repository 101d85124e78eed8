package dev.serai.ledger.sql;

import java.sql.SQLException;

/** Connections to one database, which are made again after any outage. */
interface Database extends AutoCloseable {
    Dialect dialect();

    /** Where the data is, for messages; it holds no secret. */
    String name();

    <T> T read(Sql.Work<T> work) throws SQLException;

    /** Runs the work in a transaction, and returns once that is committed. */
    <T> T write(Sql.Work<T> work) throws SQLException;

    @Override
    void close();
}
