package dev.serai.payload.convert.csv;

import dev.serai.payload.PayloadException;
import dev.serai.payload.convert.csv.CsvRows.Row;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds the header below any titles, and gives every column a name of its own. */
final class CsvHeader {
    private static final int MOST_TITLES = 10;

    /** A number or a date, but not a bare year, which is a usual name for a column. */
    private static final Pattern VALUE = Pattern.compile("(?!(?:19|20)\\d\\d$)[-+(]?\\p{Sc}?\\d[\\d.,:/' T-]*+[%)Z]?");

    private final List<String> names = new ArrayList<>();
    private final BitSet unnamed = new BitSet();

    CsvHeader(List<String> cells) {
        List<String> given =
                cells.stream().map(cell -> cell.replace('\u00A0', ' ').strip()).toList();
        Set<String> taken = new HashSet<>(given);
        Set<String> seen = new HashSet<>();
        Map<String, Integer> uses = new HashMap<>();
        for (String cell : given) {
            unnamed.set(names.size(), cell.isEmpty());
            String base = cell.isEmpty() ? "column" + (names.size() + 1) : cell;
            String name = base;
            if (cell.isEmpty() || !seen.add(cell)) {
                while (!taken.add(name)) {
                    name = base + "_" + uses.merge(base, 2, (count, first) -> count + 1);
                }
            }
            names.add(name);
        }
    }

    /** The index of the header among the first rows. */
    static int find(List<Row> rows) {
        int index = 0;
        while (isTitle(rows.get(index), rows.subList(index + 1, rows.size()))) {
            index++;
        }
        Row header = rows.get(index);
        if (hasValues(header)) {
            throw new PayloadException(
                    "ambiguous-csv",
                    "Line " + header.line() + " of the CSV has a number or a date where a header should be. Name the"
                            + " columns with 'columns', or give the header's line with 'headerLine'.");
        }
        return index;
    }

    int size() {
        return names.size();
    }

    String name(int column) {
        return names.get(column);
    }

    boolean isUnnamed(int column) {
        return unnamed.get(column);
    }

    /** A title is narrower than the table. So is a header whose last cells are empty, and some rows could be either. */
    private static boolean isTitle(Row row, List<Row> below) {
        int at = 0;
        while (at < below.size() && !isWider(below.get(at), row)) {
            at++;
        }
        if (at == below.size()) {
            return false;
        }
        Row wider = below.get(at);
        boolean alone = row.filled() == 1 && at < MOST_TITLES;
        if (alone && wider.filled() > 2) {
            return true;
        } else if (hasValues(wider)) {
            return false;
        }
        List<Row> table = below.subList(at + 1, below.size());
        boolean overValues = at < MOST_TITLES && table.stream().anyMatch(CsvHeader::hasValues);
        if (alone ? wider.afterGap() || overValues : wider.afterGap() && overValues) {
            return true;
        }
        throw new PayloadException(
                "ambiguous-csv",
                "The header of the CSV could be line " + row.line() + " or the wider line " + wider.line()
                        + ". Say which with 'headerLine'.");
    }

    private static boolean isWider(Row other, Row row) {
        return other.extent() > row.extent() || (row.filled() == 1 && other.filled() > 2);
    }

    private static boolean hasValues(Row row) {
        return row.cells().stream().anyMatch(cell -> VALUE.matcher(cell.strip()).matches());
    }
}
