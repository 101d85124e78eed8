package dev.serai.edge.folder;

import dev.serai.channel.Bodies;
import dev.serai.channel.Headers;
import dev.serai.channel.exchange.DocumentIds;
import dev.serai.channel.history.DeliveryReport;
import dev.serai.content.Content;
import dev.serai.content.DurableFiles;
import dev.serai.edge.CheckedBean;
import dev.serai.edge.KameletBean;
import dev.serai.edge.KameletUse;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.UUID;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.jspecify.annotations.Nullable;

/** {@code serai-folder-sink}: a file appears whole and synced or not at all, and a repeat writes no second one. */
public final class FolderSink extends KameletBean implements CheckedBean {
    private static final String PARTIAL = ".serai-partial-";
    private static final Duration ABANDONED_AFTER = Duration.ofDays(1);

    private Path folder = Path.of("");
    private boolean byType;

    /** Writing in the scratch folder keeps half-written files out of sight, if it is on the same file system. */
    private volatile @Nullable Path scratch;

    public void setFolder(String folder) {
        this.folder = Path.of(folder).toAbsolutePath();
    }

    public void setByType(boolean byType) {
        this.byType = byType;
    }

    /** The setters have read the properties, and the folder is made when the first document comes. */
    @Override
    public void check(KameletUse use) {}

    @Override
    protected void doStart() {
        scratch = Bodies.scratchFolder(getCamelContext());
    }

    @Override
    public void process(Exchange exchange) throws IOException {
        Message message = exchange.getMessage();
        Content body = Bodies.read(exchange);
        String type = FileNames.type(message.getHeader(Headers.PAYLOAD_TYPE, String.class));
        String id = DocumentIds.of(exchange).orElseGet(exchange::getExchangeId);
        String given = message.getHeader(Headers.FILE_NAME, String.class);
        Path into = byType ? folder.resolve(type) : folder;
        Path usual = into.resolve(FileNames.of(id, given, type));
        DeliveryReport.send(exchange, "file:" + usual, body, report -> {
            DurableFiles.createFolders(into);
            Path target = usual;
            if (holdsOtherBytes(usual, body)) {
                target = into.resolve(FileNames.of(id + "-" + body.sha256().substring(0, 12), given, type));
                report.destination("file:" + target);
            }
            publish(body, target, into);
            DurableFiles.syncFolder(into);
        });
    }

    private void publish(Content body, Path target, Path into) throws IOException {
        Path workplace = scratch;
        Path partial = (workplace == null ? into : workplace).resolve(PARTIAL + UUID.randomUUID());
        boolean moved = false;
        try {
            DurableFiles.write(partial, body);
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
            moved = true;
        } catch (AtomicMoveNotSupportedException e) {
            if (workplace == null) {
                throw e;
            }
            scratch = null;
            removeAbandoned(into);
            publish(body, target, into);
        } finally {
            if (!moved) {
                Files.deleteIfExists(partial);
            }
        }
    }

    private static boolean holdsOtherBytes(Path file, Content body) throws IOException {
        try {
            return Files.exists(file)
                    && (Files.size(file) != body.size()
                            || !Content.of(file).sha256().equals(body.sha256()));
        } catch (NoSuchFileException | java.io.FileNotFoundException takenMeanwhile) {
            return false;
        }
    }

    private static void removeAbandoned(Path into) throws IOException {
        try (var partials = Files.newDirectoryStream(into, PARTIAL + "*")) {
            for (Path partial : partials) {
                if (partial.toFile().lastModified() < System.currentTimeMillis() - ABANDONED_AFTER.toMillis()) {
                    Files.deleteIfExists(partial);
                }
            }
        }
    }
}
