package dev.serai.cli;

import dev.serai.cli.options.SettingsOptions;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.payload.ContainerKind;
import dev.serai.payload.MediaType;
import dev.serai.payload.PayloadException;
import dev.serai.payload.spi.Payload;
import dev.serai.payload.unwrap.Document;
import dev.serai.payload.unwrap.Unwrapper;
import dev.serai.settings.SetupException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code serai inspect}. */
@Command(
        name = "inspect",
        description = "Shows a message's layers and documents, offline. Exits with 1 if any would be a dead letter.")
final class InspectCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "The message, or - for standard input.")
    private Path file = Path.of("-");

    @Option(names = "--content-type", paramLabel = "TYPE", description = "The Content-Type that it came with.")
    private @Nullable String contentType;

    @Option(names = "--content-encoding", paramLabel = "NAME", description = "The Content-Encoding that it came with.")
    private @Nullable String contentEncoding;

    @Option(
            names = "--transfer-encoding",
            paramLabel = "NAME",
            description = "The Content-Transfer-Encoding that it came with.")
    private @Nullable String transferEncoding;

    @Option(
            names = "--layers",
            paramLabel = "NAME",
            split = ",",
            description = "Peels only these layers; -NAME leaves one on.")
    private List<String> layers = new ArrayList<>();

    @Option(
            names = "--open",
            paramLabel = "LIST",
            description = "Opens these containers, such as zip, or all, whatever serai.unwrap.open says.")
    private @Nullable String open;

    @Option(names = "--json", description = "Prints JSON instead of a tree.")
    private boolean json;

    @Option(names = "--extract", paramLabel = "DIR", description = "Writes each document to a numbered file there.")
    private @Nullable Path extract;

    @Mixin
    private SettingsOptions settings = new SettingsOptions();

    @Spec
    private @Nullable CommandSpec spec;

    @Override
    public Integer call() {
        Unwrapper unwrapper = unwrapper();
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
        try (Spool spool = new Spool(Path.of(System.getProperty("java.io.tmpdir")))) {
            List<Document> documents = unwrapper.unwrap(read(spool), spool);
            if (extract != null) {
                extract(documents, extract);
            }
            if (json) {
                InspectReport.json(documents, out);
            } else {
                InspectReport.tree(file.toString(), documents, out);
            }
            out.flush();
            return documents.stream().anyMatch(document -> document.fault() != null) ? 1 : 0;
        } catch (PayloadException e) {
            throw new SetupException(file + " would be a dead letter, " + InspectReport.describe(e), e);
        } catch (IOException e) {
            throw new SetupException("Cannot inspect " + file + ": " + e, e);
        }
    }

    private Unwrapper unwrapper() {
        Unwrapper.Builder builder =
                Unwrapper.builder(settings.load()).select(layers).noteClosedContainers();
        if (open != null) {
            try {
                builder.open(ContainerKind.LIST.parser().apply(open));
            } catch (IllegalArgumentException e) {
                throw new SetupException("--open " + open + " is not " + ContainerKind.LIST.description() + ".", e);
            }
        }
        return builder.build();
    }

    private Payload read(Spool spool) throws IOException {
        Payload payload;
        if (file.toString().equals("-")) {
            payload = Payload.of(spool.copy(System.in));
        } else if (Files.isRegularFile(file)) {
            payload = Payload.of(Content.of(file)).withFileName(String.valueOf(file.getFileName()));
        } else if (Files.exists(file) && !Files.isDirectory(file)) {
            // A pipe can be read only once.
            try (InputStream in = Files.newInputStream(file)) {
                payload = Payload.of(spool.copy(in));
            }
        } else {
            throw new SetupException("There is no file " + file + ".");
        }
        if (payload.content().size() == 0) {
            throw new SetupException(file + " is empty.");
        }
        return payload.withMediaType(MediaType.parse(contentType))
                .withContentEncoding(contentEncoding)
                .withTransferEncoding(transferEncoding);
    }

    private static void extract(List<Document> documents, Path folder) throws IOException {
        Files.createDirectories(folder);
        String number = "%0" + String.valueOf(documents.size()).length() + "d";
        for (int i = 0; i < documents.size(); i++) {
            Document document = documents.get(i);
            String id = String.format(Locale.ROOT, number, i + 1) + (document.fault() == null ? "" : "-bad");
            Path target = folder.resolve(id + suffix(document));
            Content content = document.payload().content();
            if (!Files.exists(target)) {
                try (OutputStream out = Files.newOutputStream(target, StandardOpenOption.CREATE_NEW)) {
                    content.writeTo(out);
                }
            } else if (!Content.of(target).sha256().equals(content.sha256())) {
                throw new SetupException(
                        target + " holds something else, and was left as it is. Extract to another folder.");
            }
        }
    }

    /** The harmless end of the sender's file name, or else an extension for the type. */
    private static String suffix(Document document) {
        String given = Objects.requireNonNullElse(document.payload().fileName(), "");
        String name = given.replaceAll("(?s)^.*[/\\\\]", "").replaceAll("[^\\w.-]+", "_");
        if (name.contains(".")) {
            return "_" + name.substring(Math.max(0, name.length() - 100));
        }
        return switch (document.type()) {
            case BINARY -> ".bin";
            case TEXT -> ".txt";
            default -> "." + document.type().label();
        };
    }
}
