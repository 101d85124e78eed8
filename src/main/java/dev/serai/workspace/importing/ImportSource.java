package dev.serai.workspace.importing;

import dev.serai.settings.SetupException;
import dev.serai.workspace.TemporaryFolder;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** The file, folder or zip archive that is imported. */
final class ImportSource implements AutoCloseable {
    private static final int MOST_ENTRIES = 20_000;
    private static final long LARGEST_ARCHIVE = 256L << 20;
    private static final Pattern OF_NO_USE = Pattern.compile("(?i)\\..+|node_modules|workflow-designtime|__MACOSX");

    private final Path given;
    private final @Nullable TemporaryFolder unpacked;

    ImportSource(Path given) throws IOException {
        if (!Files.exists(given)) {
            throw new SetupException("There is no file or folder " + given + ".");
        }
        this.given = given;
        boolean zip = Files.isRegularFile(given) && hasEnd(given, ".zip");
        unpacked = zip ? TemporaryFolder.make("serai-import") : null;
        if (unpacked != null) {
            try {
                unpack(given, unpacked.path());
            } catch (IOException | IllegalArgumentException e) {
                unpacked.close();
                throw new SetupException("Cannot read the archive " + given + ": " + e.getMessage(), e);
            }
        }
    }

    /** In a fixed order, so that a second import gives the same names. The folder that is written to is left out. */
    List<Path> files(@Nullable Path written) throws IOException {
        Path root = unpacked == null ? given : unpacked.path();
        if (!Files.isDirectory(root)) {
            return List.of(root);
        }
        return below(root).stream()
                .filter(file -> hasEnd(file, ".json"))
                .filter(file -> written == null || isIn(root, written) || !isIn(file, written))
                .filter(file -> !root.relativize(file).toString().matches("(?is)(.*/)?Artifacts/(Maps|Schemas)/.*"))
                .toList();
    }

    /** Links below the folder are not followed, since they may lead to what is no part of the project. */
    static List<Path> below(Path folder) throws IOException {
        List<Path> files = new ArrayList<>();
        Path real = folder.toRealPath();
        Files.walkFileTree(real, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path each, BasicFileAttributes attributes) {
                return each.equals(real) || !OF_NO_USE.matcher(nameOf(each)).matches()
                        ? FileVisitResult.CONTINUE
                        : FileVisitResult.SKIP_SUBTREE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                if (attributes.isRegularFile() && !nameOf(file).startsWith(".")) {
                    files.add(folder.resolve(real.relativize(file)));
                }
                return FileVisitResult.CONTINUE;
            }
        });
        Collections.sort(files);
        return files;
    }

    /** As the user knows it. */
    String shown(Path file) {
        return unpacked == null
                ? file.toString()
                : given + "!/" + unpacked.path().relativize(file);
    }

    /** The folder that a file lies in; nothing for the top of an archive, whose surroundings are not its own. */
    Optional<Path> parent(Path file) {
        return unpacked != null && file.equals(unpacked.path())
                ? Optional.empty()
                : Optional.ofNullable(file.toAbsolutePath().normalize().getParent());
    }

    String folderName(Path folder) {
        return unpacked != null && folder.equals(unpacked.path()) ? stemOf(given) : nameOf(folder);
    }

    static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }

    static String stemOf(Path file) {
        return nameOf(file).replaceFirst("(?i)\\.(json|zip)$", "");
    }

    @Override
    public void close() {
        if (unpacked != null) {
            unpacked.close();
        }
    }

    private static boolean isIn(Path file, Path folder) {
        return file.toAbsolutePath()
                .normalize()
                .startsWith(folder.toAbsolutePath().normalize());
    }

    private static boolean hasEnd(Path file, String end) {
        return nameOf(file).toLowerCase(Locale.ROOT).endsWith(end);
    }

    private static void unpack(Path archive, Path into) throws IOException {
        long left = LARGEST_ARCHIVE;
        try (ZipFile zip = new ZipFile(archive.toFile())) {
            if (zip.size() > MOST_ENTRIES) {
                throw new IOException("it has more than " + MOST_ENTRIES + " entries, which is the limit.");
            }
            for (ZipEntry entry : zip.stream().toList()) {
                String name = entry.getName().replace('\\', '/');
                Path file = into.resolve(name).normalize();
                if (name.endsWith("/") || !name.matches("(?is).*\\.json|(.*/)?Artifacts/.*")) {
                    continue;
                } else if (!file.startsWith(into)) {
                    throw new IOException("an entry's name leads out of it.");
                }
                Files.createDirectories(Objects.requireNonNull(file.getParent()));
                try (InputStream bytes = zip.getInputStream(entry);
                        OutputStream copy = Files.newOutputStream(file)) {
                    left -= IOUtils.copyLarge(bytes, copy, 0, left + 1);
                }
                if (left < 0) {
                    throw new IOException("its workflows and maps have more than 256 MB, which is the limit.");
                }
            }
        }
    }
}
