package dev.serai.payload.convert.csv;

import dev.serai.payload.PayloadException;
import dev.serai.payload.convert.input.ConversionLimits;
import dev.serai.payload.convert.input.ConvertSettings;
import dev.serai.payload.convert.input.MeteredReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Reads the rows of CSV that have something in them, each with its line, and none beyond the size limit. */
final class CsvRows {
    private static final List<String> END_OF_DOS_FILE = List.of("\032");

    /** @param afterGap whether an empty row came just before */
    record Row(long line, List<String> cells, boolean afterGap) {
        long filled() {
            return cells.stream().filter(cell -> !cell.isBlank()).count();
        }

        /** The number of cells up to the last that has something in it. */
        int extent() {
            int extent = cells.size();
            while (extent > 0 && cells.get(extent - 1).isBlank()) {
                extent--;
            }
            return extent;
        }
    }

    private final MeteredReader metered;
    private final CSVParser parser;
    private final Iterator<CSVRecord> records;
    private final long linesBefore;
    private long line;

    CsvRows(Reader text, CSVFormat format, long linesBefore, ConversionLimits bounds) throws IOException {
        this.linesBefore = linesBefore;
        metered = new MeteredReader(
                text,
                format.getDelimiterString().charAt(0),
                bounds.valueSize(),
                () -> ConversionLimits.exceeded(
                        "The CSV row on line " + line + " is", bounds.valueSize(), ConvertSettings.VALUE_SIZE));
        parser = format.parse(metered);
        records = parser.iterator();
    }

    @Nullable
    Row next() throws IOException {
        try {
            for (boolean gap = false; ; gap = true) {
                line = linesBefore + parser.getCurrentLineNumber() + 1;
                metered.nextItem();
                if (!records.hasNext()) {
                    return null;
                }
                List<String> cells = Arrays.asList(records.next().values());
                cells.replaceAll(cell -> cell.replace("\r\n", "\n").replace('\r', '\n'));
                Row row = new Row(line, cells, gap);
                if (row.extent() > 0 && !cells.equals(END_OF_DOS_FILE)) {
                    return row;
                }
            }
        } catch (UncheckedIOException e) {
            if (!(e.getCause() instanceof CSVException)) {
                throw Objects.requireNonNull(e.getCause());
            }
            String cause = String.valueOf(e.getMessage()).contains("EOF")
                    ? "a quote that is never closed."
                    : "text after a closing quote. Is the separator right, and is each quote inside a cell doubled?";
            throw new PayloadException("malformed-csv", "The CSV row on line " + line + " has " + cause, e);
        }
    }
}
