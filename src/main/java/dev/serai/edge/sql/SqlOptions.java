package dev.serai.edge.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.content.Content;
import dev.serai.edge.KameletUse;
import dev.serai.edge.connect.KameletOptions;
import dev.serai.edge.sql.jdbc.NamedDatabase;
import dev.serai.edge.sql.jdbc.NamedDatabases;
import dev.serai.edge.sql.jdbc.SqlText;
import dev.serai.payload.PayloadException;
import dev.serai.payload.convert.input.DecodedText;
import dev.serai.payload.convert.input.InputDocument;
import dev.serai.settings.SetupException;
import dev.serai.settings.ValueType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;

/** The properties that the SQL Kamelets share. */
final class SqlOptions {
    private static final long LARGEST_FILE = 1 << 20;
    private static final Pattern EXPRESSION = Pattern.compile("\\$(simple)?\\{");

    final KameletOptions given;
    final NamedDatabase database;

    SqlOptions(CamelContext context, Map<String, String> properties) {
        given = new KameletOptions(properties);
        database = NamedDatabases.of(context).get(given.get("database", ValueType.TEXT));
    }

    /** Has a change to a file of SQL reload the routes. */
    static void watchFiles(Map<String, String> properties, KameletUse use) {
        for (String property : List.of("query", "statement", "acknowledge")) {
            file(properties.getOrDefault(property, "").strip()).ifPresent(use::needs);
        }
    }

    /**
     * The SQL in a property, or in the file that the property names.
     *
     * @param forms the parameters that it may have, such as {@code :body} and {@code :header.NAME}
     */
    SqlText sql(String property, List<String> forms) {
        String value = given.get(property, ValueType.TEXT);
        try {
            if (EXPRESSION.matcher(value).find()) {
                throw new IllegalArgumentException("It has a ${...}, which is never filled in. Bind " + forms + ".");
            }
            SqlText sql = database.parse(file(value).map(SqlOptions::read).orElse(value));
            for (SqlText.Parameter parameter : sql.parameters()) {
                if (!forms.contains(":" + parameter.source() + (parameter.path().isEmpty() ? "" : ".NAME"))) {
                    throw new IllegalArgumentException("It has the parameter " + parameter + ", and may have "
                            + (forms.isEmpty() ? "none" : String.join(", ", forms)) + ".");
                }
            }
            return sql;
        } catch (IllegalArgumentException e) {
            throw new SetupException("The Kamelet property " + property + " is not usable SQL. " + e.getMessage(), e);
        }
    }

    private static Optional<Path> file(String value) {
        return value.matches("(?i)[^\\p{Cc}'\"*]+\\.sql") ? Optional.of(Path.of(value)) : Optional.empty();
    }

    /** SQL Server's tools save files with a byte-order mark, and often in UTF-16. */
    private static String read(Path file) {
        try {
            if (!Files.isRegularFile(file) || Files.size(file) > LARGEST_FILE) {
                throw new IllegalArgumentException("There is no file " + file + ", or it has more than 1 MB.");
            }
            return DecodedText.of(new InputDocument(Content.of(file)), UTF_8).whole();
        } catch (PayloadException e) {
            String cause = e.detail().replaceFirst("(?s)\\. [A-Z].*", ".");
            throw new IllegalArgumentException("Save the file " + file + " as UTF-8 or UTF-16. " + cause, e);
        } catch (IOException e) {
            throw new IllegalArgumentException("The file " + file + " cannot be read: " + e, e);
        }
    }
}
