package dev.serai.edge.sql;

import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.edge.sql.jdbc.SqlRow;
import dev.serai.edge.sql.jdbc.SqlText;
import dev.serai.edge.sql.jdbc.SqlValue;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** The rows of one poll. Their JSON is in scratch space, and the poll's transaction has been rolled back. */
final class RowPage {
    /** A page ends at the first place after this many bytes where it may. */
    private static final long FULL_BYTES = 8 << 20;

    private static final int MOST_ROWS = 50_000;
    private static final int HASH_DIGITS = 32;

    private final List<Row> rows = new ArrayList<>();
    private final Set<String> hashes = new HashSet<>();
    private final Spool spool;
    private final Spool.Output out;
    private Content all = Content.of(new byte[0]);
    private boolean cut;

    /**
     * One row.
     *
     * @param hash stands for its names and values
     * @param kept the values by which it is acknowledged
     */
    record Row(String hash, Map<String, SqlValue> kept, long offset, int length) {}

    /** Says which rows make a page. */
    interface Selection {
        /** The columns to keep in memory. */
        Collection<String> columns();

        default boolean passesOver(String hash) {
            return false;
        }

        /** Whether the page ends between these two. */
        boolean endsBetween(Row last, Row next, boolean full);
    }

    private RowPage(Spool spool) {
        this.spool = spool;
        out = spool.create();
    }

    static RowPage read(PollRules rules, Function<SqlText.Parameter, SqlValue> values, Selection selection, Spool spool)
            throws IOException {
        RowPage page = new RowPage(spool);
        page.all = rules.database().read(transaction -> {
            transaction.query(rules.query(), values, row -> page.add(row, selection, rules.maxRows()));
            return page.out.finish();
        });
        return page;
    }

    List<Row> rows() {
        return Collections.unmodifiableList(rows);
    }

    /** Whether the result has more rows. */
    boolean isCut() {
        return cut;
    }

    Content json(Row row) {
        return all.slice(row.offset(), row.length());
    }

    Content array(List<Row> members) throws IOException {
        Spool.Output array = spool.create();
        for (Row row : members) {
            array.write(array.size() == 0 ? '[' : ',');
            json(row).writeTo(array);
        }
        array.write(']');
        return array.finish();
    }

    private boolean add(SqlRow read, Selection selection, int maxRows) throws IOException {
        ByteArrayOutputStream buffer = new ByteArrayOutputStream();
        read.writeTo(buffer);
        Content json = Content.of(buffer.toByteArray());
        String hash = json.sha256().substring(0, HASH_DIGITS);
        if (selection.passesOver(hash)) {
            return true;
        }
        Map<String, SqlValue> kept = new HashMap<>();
        selection.columns().forEach(column -> kept.put(column, read.get(column)));
        Row row = new Row(hash, Map.copyOf(kept), out.size(), buffer.size());
        if (!hashes.add(hash)) {
            throw PollRules.mistake("Two rows are the same in every column, so one would be taken for a repeat of the"
                    + " other. Select the table's key too.");
        }
        boolean full = rows.size() >= maxRows || out.size() >= FULL_BYTES;
        cut = !rows.isEmpty() && selection.endsBetween(rows.get(rows.size() - 1), row, full);
        if (!cut) {
            if (rows.size() == MOST_ROWS) {
                throw PollRules.mistake("More than " + MOST_ROWS + " rows have to be taken together, since they have"
                        + " the same watermark. Use a column in which each row has a value of its own.");
            }
            rows.add(row);
            json.writeTo(out);
        }
        return !cut;
    }
}
