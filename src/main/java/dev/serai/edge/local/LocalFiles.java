package dev.serai.edge.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.serai.content.Content;
import dev.serai.content.DurableFiles;
import dev.serai.edge.remote.FileServer;
import dev.serai.edge.remote.RefusedOperationException;
import dev.serai.edge.remote.RemoteEntry;
import dev.serai.edge.remote.RemotePath;
import dev.serai.retry.Fault;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The files below one folder. Every change is synced before it counts as done. */
final class LocalFiles implements FileServer {
    private static final int LONGEST_NAME = 255;

    private final Path root;

    @FunctionalInterface
    private interface Access {
        void to(Path path) throws IOException;
    }

    LocalFiles(Path root) {
        this.root = root;
    }

    @Override
    public boolean list(RemotePath folder, Consumer<RemoteEntry> each) throws IOException {
        if (!isFolder(folder)) {
            return false;
        }
        access("list", folder, path -> {
            try (DirectoryStream<Path> entries = Files.newDirectoryStream(path)) {
                for (Path entry : entries) {
                    look(entry).ifPresent(each);
                }
            } catch (DirectoryIteratorException e) {
                throw new IOException("Cannot list " + folder + ".", e);
            }
        });
        return true;
    }

    @Override
    public Optional<RemoteEntry> find(RemotePath file) throws IOException {
        try {
            return look(resolve(file));
        } catch (AccessDeniedException e) {
            throw denied("look at", file, e);
        }
    }

    @Override
    public boolean isFolder(RemotePath path) {
        return Files.isDirectory(resolve(path));
    }

    @Override
    public void read(RemotePath file, OutputStream out) throws IOException {
        access("read", file, path -> {
            try (InputStream in = Files.newInputStream(path, NOFOLLOW_LINKS)) {
                in.transferTo(out);
            }
        });
    }

    @Override
    public void write(RemotePath file, Content content) throws IOException {
        put(file, content, StandardOpenOption.TRUNCATE_EXISTING);
    }

    @Override
    public void append(RemotePath file, Content content) throws IOException {
        put(file, content, StandardOpenOption.APPEND);
    }

    @Override
    public void rename(RemotePath from, RemotePath to) throws IOException {
        change("rename " + from + " to", to, path -> Files.move(resolve(from), path, StandardCopyOption.ATOMIC_MOVE));
    }

    @Override
    public void remove(RemotePath file) throws IOException {
        change("delete", file, Files::delete);
    }

    @Override
    public void makeFolder(RemotePath folder) throws IOException {
        change("make the folder", folder, Files::createDirectory);
    }

    @Override
    public void removeFolder(RemotePath folder) throws IOException {
        change("delete the folder", folder, Files::delete);
    }

    @Override
    public String absolute(RemotePath path) {
        return resolve(path).toString();
    }

    @Override
    public boolean isOpen() {
        return Files.isDirectory(root);
    }

    @Override
    public boolean isAlive() {
        return isOpen();
    }

    @Override
    public void close() {}

    private void put(RemotePath file, Content content, StandardOpenOption how) throws IOException {
        change("write", file, path -> {
            try (FileChannel out =
                    FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE, how, NOFOLLOW_LINKS)) {
                content.writeTo(Channels.newOutputStream(out));
                out.force(false);
            }
        });
    }

    private void change(String verb, RemotePath place, Access change) throws IOException {
        access(verb, place, path -> {
            change.to(path);
            DurableFiles.syncFolder(Objects.requireNonNullElse(path.getParent(), path));
        });
    }

    private void access(String verb, RemotePath place, Access access) throws IOException {
        try {
            access.to(resolve(place));
        } catch (AccessDeniedException e) {
            throw denied(verb, place, e);
        } catch (FileAlreadyExistsException e) {
            throw new RefusedOperationException(
                    Fault.permanent("file-exists", "Cannot " + verb + " " + place + ": a file has that name."), e);
        }
    }

    private Path resolve(RemotePath place) {
        Path path = root;
        try {
            for (String name : place.names()) {
                Path child = path.resolve(name);
                // Windows reads a drive or a stream in a name with a colon.
                if (!path.equals(child.getParent()) || name.getBytes(UTF_8).length > LONGEST_NAME) {
                    throw new InvalidPathException(name, "not one name");
                }
                path = child;
            }
        } catch (InvalidPathException e) {
            throw new RefusedOperationException(
                    Fault.permanent(
                            "bad-file-name",
                            "This machine's file system, or its locale, cannot hold the name " + place + "."),
                    e);
        }
        return path;
    }

    private static Optional<RemoteEntry> look(Path path) throws IOException {
        BasicFileAttributes facts;
        try {
            facts = Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS);
        } catch (NoSuchFileException gone) {
            return Optional.empty();
        } catch (FileSystemException e) {
            if (Stream.iterate(path.getParent(), Objects::nonNull, Path::getParent)
                    .anyMatch(Files::isRegularFile)) {
                return Optional.empty();
            }
            throw e;
        }
        RemoteEntry.Kind kind = facts.isRegularFile()
                ? RemoteEntry.Kind.FILE
                : facts.isDirectory() ? RemoteEntry.Kind.FOLDER : RemoteEntry.Kind.OTHER;
        Instant modified = facts.lastModifiedTime().toInstant();
        return Optional.of(new RemoteEntry(
                String.valueOf(path.getFileName()),
                kind,
                facts.size(),
                modified,
                facts.size() + " " + modified,
                new RemoteEntry.Details(facts.creationTime().toInstant(), null, 0, Map.of(), Map.of())));
    }

    private static RefusedOperationException denied(String verb, RemotePath place, AccessDeniedException cause) {
        return new RefusedOperationException(
                Fault.permanent("permission-denied", "Cannot " + verb + " " + place + ": Serai has no permission."),
                cause);
    }
}
