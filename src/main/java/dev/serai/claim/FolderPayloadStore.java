package dev.serai.claim;

import dev.serai.content.Content;
import dev.serai.content.DurableFiles;
import dev.serai.content.Spool;
import dev.serai.settings.SetupException;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Payloads as files, {@code <folder>/<channel>/<id>}. They never change, so a second key is a hard link. The folder
 * {@code .serai}, which no channel can be called, has those that are set aside and the owner's mark.
 */
public final class FolderPayloadStore implements PayloadStore {
    private static final Logger LOG = LoggerFactory.getLogger(FolderPayloadStore.class);

    private final Path folder;
    private final Path aside;

    /** The mark is the name of the one folder in this one. Unlike a file, a folder cannot be renamed over another. */
    private final Path owner;

    public FolderPayloadStore(Path folder) {
        this.folder = folder.toAbsolutePath();
        aside = this.folder.resolve(".serai/aside-1");
        owner = this.folder.resolve(".serai/owner-1");
        try {
            DurableFiles.createFolders(this.folder);
        } catch (IOException e) {
            throw new SetupException("Cannot make the payload folder " + folder + ": " + e, e);
        }
    }

    @Override
    public void put(String key, Content content) throws IOException {
        Path target = path(key);
        Path parent = Objects.requireNonNull(target.getParent());
        requireFolder();
        DurableFiles.createFolders(parent);
        try {
            if (content.file().isPresent() && link(target, content.file().get())) {
                touch(target);
                DurableFiles.sync(target);
            } else {
                DurableFiles.write(target, content);
            }
            DurableFiles.sync(parent);
        } catch (IOException e) {
            Files.deleteIfExists(target);
            throw e;
        }
    }

    @Override
    public void copy(String key, String newKey) throws IOException {
        put(newKey, stored(key));
    }

    @Override
    public Content get(String key, Spool spool) throws IOException {
        return stored(key);
    }

    @Override
    public void delete(String key) throws IOException {
        if (!Files.deleteIfExists(path(key))) {
            purge(key);
        }
    }

    @Override
    public void list(Consumer<Entry> visitor) throws IOException {
        requireFolder();
        list(folder, visitor);
    }

    @Override
    public boolean setAside(String key) throws IOException {
        try {
            touch(path(key));
        } catch (NoSuchFileException deletedMeanwhile) {
            return false;
        }
        return rename(path(key), asidePath(key));
    }

    @Override
    public void listSetAside(Consumer<Entry> visitor) throws IOException {
        list(aside, visitor);
    }

    @Override
    public void restore(String key) throws IOException {
        if (Files.exists(asidePath(key)) && rename(asidePath(key), path(key))) {
            LOG.warn("The payload {} was set aside, but is still needed. It is back.", key);
        }
    }

    @Override
    public void purge(String key) throws IOException {
        Files.deleteIfExists(asidePath(key));
    }

    @Override
    public Optional<String> owner() throws IOException {
        requireFolder();
        try (Stream<Path> marks = Files.list(owner)) {
            return marks.filter(Files::isDirectory)
                    .map(mark -> mark.getFileName().toString())
                    .min(Comparator.naturalOrder());
        } catch (NoSuchFileException unmarked) {
            return Optional.empty();
        }
    }

    @Override
    public void markOwner(@Nullable String expected, String mark) throws IOException {
        requireFolder();
        if (expected != null) {
            var unused = rename(owner.resolve(expected), owner.resolve(mark));
            return;
        }
        Path draft = owner.resolveSibling(UUID.randomUUID().toString());
        DurableFiles.createFolders(draft.resolve(mark));
        try {
            var unused = rename(draft, owner);
        } catch (FileSystemException e) {
            Files.deleteIfExists(draft.resolve(mark));
            Files.deleteIfExists(draft);
            if (owner().isEmpty()) {
                throw e;
            }
        }
    }

    private static void list(Path top, Consumer<Entry> visitor) throws IOException {
        Files.walkFileTree(top, Set.of(), 2, new java.nio.file.SimpleFileVisitor<>() {
            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                String key = top.relativize(file).toString().replace(File.separatorChar, '/');
                if (attributes.isRegularFile() && Claim.isKey(key)) {
                    visitor.accept(new Entry(key, attributes.lastModifiedTime().toInstant()));
                }
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException deletedMeanwhile) {
                return FileVisitResult.CONTINUE;
            }
        });
    }

    private Content stored(String key) throws IOException {
        try {
            return Content.of(path(key));
        } catch (NoSuchFileException e) {
            requireFolder();
            restore(key);
        }
        try {
            return Content.of(path(key));
        } catch (NoSuchFileException e) {
            if (Files.exists(asidePath(key))) {
                throw new IOException("The payload " + key + " is being set aside.", e);
            }
            throw PayloadLostException.missing(key);
        }
    }

    /** False when there is nothing to rename. */
    private static boolean rename(Path from, Path to) throws IOException {
        Path parent = Objects.requireNonNull(to.getParent());
        DurableFiles.createFolders(parent);
        try {
            Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        } catch (NoSuchFileException gone) {
            return false;
        }
        DurableFiles.sync(parent);
        return true;
    }

    private static void touch(Path file) throws IOException {
        Files.setLastModifiedTime(file, FileTime.fromMillis(System.currentTimeMillis()));
    }

    private Path asidePath(String key) {
        return aside.resolve(folder.relativize(path(key)));
    }

    /** A share that is not mounted is an outage, and says nothing about its payloads. */
    private void requireFolder() throws IOException {
        if (!Files.isDirectory(folder)) {
            throw new IOException("The payload folder " + folder + " is not there.");
        }
    }

    private Path path(String key) {
        if (!Claim.isKey(key)) {
            throw new IllegalArgumentException("not a payload key");
        }
        return folder.resolve(key);
    }

    private static boolean link(Path target, Path existing) {
        try {
            Files.createLink(target, existing);
            return true;
        } catch (IOException | UnsupportedOperationException anotherFileSystem) {
            return false;
        }
    }
}
