package dev.serai.payload.convert.csv;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.payload.PayloadException;
import dev.serai.payload.convert.csv.CsvRows.Row;
import dev.serai.payload.convert.input.ConversionLimits;
import dev.serai.payload.convert.input.ConvertOptions;
import dev.serai.payload.text.CsvShape;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;

/** Converts a table, as a spreadsheet saves it, to an array with one object of strings for each row. */
public final class CsvToJson {
    private static final int SAMPLE = 32 * 1024;
    private static final int SAMPLE_ROWS = 50;
    private static final Pattern SEPARATOR_LINE =
            Pattern.compile("(?i)\"?sep=([^\"\\r\\n])\"?[,;\\t ]*+(?:[\\r\\n]|\\z)");
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonWriteFeature.COMBINE_UNICODE_SURROGATES_IN_UTF8)
            .build();

    private final ConvertOptions options;
    private final ConversionLimits bounds;

    public CsvToJson(ConvertOptions options, ConversionLimits bounds) {
        this.options = options;
        this.bounds = bounds;
    }

    public Content convert(Reader reader, Spool spool) throws IOException {
        CsvRows rows = open(new BufferedReader(reader));
        List<Row> first = firstRows(rows);
        boolean headless =
                options.givenHeaderLine().isEmpty() && !options.givenColumns().isEmpty();
        Spool.Output out = spool.create();
        try (JsonGenerator json = JSON.createGenerator(out)) {
            json.writeStartArray();
            if (!first.isEmpty()) {
                int at = headless ? -1 : options.givenHeaderLine().isPresent() ? 0 : CsvHeader.find(first);
                CsvHeader header = new CsvHeader(
                        options.givenColumns().isEmpty() ? first.get(at).cells() : options.givenColumns());
                for (Row row : first.subList(at + 1, first.size())) {
                    write(row, header, json);
                }
                for (Row row = rows.next(); row != null; row = rows.next()) {
                    write(row, header, json);
                }
            }
            json.writeEndArray();
        }
        return out.finish();
    }

    private CsvRows open(BufferedReader text) throws IOException {
        Matcher named = SEPARATOR_LINE.matcher(peek(text, 256));
        boolean hasSeparatorLine = named.lookingAt();
        int skip = Math.max(hasSeparatorLine ? 1 : 0, options.givenHeaderLine().orElse(1) - 1);
        for (int line = 0; line < skip && skipLine(text); ) {
            line++;
        }
        String sample = peek(text, SAMPLE);
        Optional<Character> given = options.givenSeparator();
        char separator = given.isPresent()
                ? given.get()
                : hasSeparatorLine ? named.group(1).charAt(0) : sniff(sample);
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(isSpaced(sample, separator))
                .get();
        return new CsvRows(text, format, skip, bounds);
    }

    private List<Row> firstRows(CsvRows rows) throws IOException {
        List<Row> first = new ArrayList<>();
        long size = 0;
        while (first.size() < SAMPLE_ROWS && size < bounds.valueSize()) {
            Row row = rows.next();
            if (row == null) {
                break;
            }
            first.add(row);
            size += row.cells().stream().mapToLong(cell -> cell.length() + 32L).sum();
        }
        Optional<Integer> line = options.givenHeaderLine();
        if (line.isPresent() && (first.isEmpty() || first.get(0).line() != line.get())) {
            throw new PayloadException(
                    "malformed-csv", "The CSV has no header on line " + line.get() + ", where 'headerLine' puts it.");
        }
        if (first.isEmpty() && options.givenColumns().isEmpty()) {
            throw new PayloadException("malformed-csv", "The CSV is empty: it has not even a header.");
        }
        return first;
    }

    private static void write(Row row, CsvHeader header, JsonGenerator json) throws IOException {
        if (row.extent() > header.size()) {
            throw new PayloadException(
                    "malformed-csv",
                    "Line " + row.line() + " of the CSV has " + row.extent() + " cells and the header has "
                            + header.size() + ". Quote values that hold the separator, or set 'separator' or"
                            + " 'headerLine'.");
        }
        json.writeStartObject();
        for (int column = 0; column < header.size(); column++) {
            String cell = column < row.cells().size() ? row.cells().get(column) : "";
            if (!header.isUnnamed(column) || !cell.isBlank()) {
                json.writeStringField(header.name(column), cell);
            }
        }
        json.writeEndObject();
    }

    private static char sniff(String sample) {
        boolean whole = sample.length() < SAMPLE;
        Optional<CsvShape> found = CsvShape.sniff(sample, whole).or(() -> CsvShape.sniff(sample, true));
        if (found.isEmpty()) {
            return ',';
        }
        CsvShape best = found.get();
        String unquoted = QUOTED.matcher(sample).replaceAll("q").replace(best.separator(), '_');
        Optional<CsvShape> rival =
                CsvShape.sniff(unquoted, whole).filter(other -> other.convincing() && other.rows() >= best.rows());
        if (rival.isPresent()) {
            throw new PayloadException(
                    "ambiguous-csv",
                    "The CSV is a table whether it is split at " + show(best.separator()) + " or at "
                            + show(rival.get().separator()) + ". Say which with 'separator'.");
        }
        return best.separator();
    }

    /** A space after every separator, as in {@code a, b, c}, is layout and not part of the values. */
    private static boolean isSpaced(String sample, char separator) {
        String plain = QUOTED.matcher(sample).replaceAll("\"");
        return !Character.isWhitespace(separator)
                && plain.contains(separator + " ")
                && !Pattern.compile(Pattern.quote(String.valueOf(separator)) + "[^\\s\"]")
                        .matcher(plain)
                        .find();
    }

    private static String show(char separator) {
        return separator == '\t' ? "tabs" : "'" + separator + "'";
    }

    private static String peek(BufferedReader text, int length) throws IOException {
        text.mark(length);
        char[] chars = new char[length];
        int filled = 0;
        for (int read = 0; read >= 0 && filled < length; ) {
            read = text.read(chars, filled, length - filled);
            filled += Math.max(0, read);
        }
        text.reset();
        return new String(chars, 0, filled);
    }

    private static boolean skipLine(BufferedReader text) throws IOException {
        int c = text.read();
        while (c >= 0 && c != '\n' && c != '\r') {
            c = text.read();
        }
        if (c == '\r' && peek(text, 1).equals("\n")) {
            c = text.read();
        }
        return c >= 0;
    }
}
