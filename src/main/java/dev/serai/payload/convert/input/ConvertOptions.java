package dev.serai.payload.convert.input;

import dev.serai.settings.SetupException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a route says about a conversion. Each value is checked when it is set; set them all before first use. */
public final class ConvertOptions {
    private static final Map<String, Character> SEPARATORS =
            Map.of("comma", ',', "semicolon", ';', "tab", '\t', "\\t", '\t', "pipe", '|');

    private ArrayPaths arrays = new ArrayPaths(List.of());
    private boolean namespaces = true;
    private @Nullable String root;
    private @Nullable String item;
    private @Nullable Charset charset;
    private @Nullable Character separator;
    private @Nullable Integer headerLine;
    private List<String> columns = List.of();

    /** XML paths or form fields that are arrays however often they occur. */
    public ConvertOptions arrays(List<String> paths) {
        arrays = new ArrayPaths(paths);
        return this;
    }

    /** Whether XML namespace declarations and the prefixes of elements are kept, as they are by default. */
    public ConvertOptions namespaces(boolean keep) {
        namespaces = keep;
        return this;
    }

    /** An element to put around the document. */
    public ConvertOptions root(String name) {
        root = elementName("root", name);
        return this;
    }

    /** The element for each item of an array that has no name. */
    public ConvertOptions item(String name) {
        item = elementName("item", name);
        return this;
    }

    /** The code page of a document that is not Unicode, whatever it declares. */
    public ConvertOptions charset(String name) {
        try {
            charset = Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new SetupException("The charset '" + name + "' is unknown. An example is windows-1252.", e);
        }
        return this;
    }

    /** One character, or {@code comma}, {@code semicolon}, {@code tab} or {@code pipe}. */
    public ConvertOptions separator(String name) {
        separator = name.length() == 1 && !"\"\r\n".contains(name)
                ? Character.valueOf(name.charAt(0))
                : SEPARATORS.get(name.toLowerCase(Locale.ROOT));
        if (separator == null) {
            throw new SetupException(
                    "The separator '" + name + "' is not one character, or comma, semicolon, tab or pipe.");
        }
        return this;
    }

    /** The line on which a CSV header starts, from 1. */
    public ConvertOptions headerLine(int line) {
        if (line < 1) {
            throw new SetupException("The headerLine counts from 1. For a file without a header, name its columns.");
        }
        headerLine = line;
        return this;
    }

    /** The column names of CSV that has no header, or whose header they replace. */
    public ConvertOptions columns(List<String> names) {
        columns = List.copyOf(names);
        return this;
    }

    public ArrayPaths arrayPaths() {
        return arrays;
    }

    public boolean keepsNamespaces() {
        return namespaces;
    }

    public Optional<String> rootName() {
        return Optional.ofNullable(root);
    }

    public Optional<String> itemName() {
        return Optional.ofNullable(item);
    }

    public Optional<Charset> codePage() {
        return Optional.ofNullable(charset);
    }

    public Optional<Character> givenSeparator() {
        return Optional.ofNullable(separator);
    }

    public Optional<Integer> givenHeaderLine() {
        return Optional.ofNullable(headerLine);
    }

    public List<String> givenColumns() {
        return columns;
    }

    private static String elementName(String option, String name) {
        if (!Arrays.stream(name.split(":", 2)).allMatch(XmlNames::isName)) {
            throw new SetupException("The " + option + " '" + name + "' is not an XML name.");
        }
        return name;
    }
}
