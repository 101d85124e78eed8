package dev.serai.payload.convert.schema;

import dev.serai.payload.convert.input.ConversionLimits;
import dev.serai.settings.SetupException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads schemas from files and the class path, and from nowhere else. */
final class LocalSchemas {
    private static final String CLASSPATH = "classpath:";

    private LocalSchemas() {}

    /** The address of a schema as a route names it: a path, {@code file:path} or {@code classpath:path}. */
    static URI address(String location) {
        try {
            if (location.startsWith(CLASSPATH)) {
                return new URI("classpath", null, location.replaceFirst("^classpath:/*", "/"), null);
            } else if (location.startsWith("file:///")) {
                return new URI(location.replace(" ", "%20"));
            } else if (location.contains("://")) {
                throw new SetupException("The schema " + location + " is not a local file, and schemas are never"
                        + " fetched. Save it beside the routes and give its path.");
            }
            return Path.of(location.replaceFirst("^file:", ""))
                    .toAbsolutePath()
                    .normalize()
                    .toUri();
        } catch (URISyntaxException | IllegalArgumentException e) {
            throw new SetupException("The schema '" + location + "' is not a path.", e);
        }
    }

    /** An address on the network stands for the file of the same name beside the schema that refers to it. */
    static URI resolve(URI base, String reference) {
        URI target = base.resolve(reference.replace('\\', '/').replace(" ", "%20"));
        if (isLocal(target)) {
            return target;
        }
        String name = target.getRawSchemeSpecificPart().replaceFirst("\\?.*", "");
        URI copy = base.resolve("./" + name.substring(name.lastIndexOf('/') + 1));
        if (!exists(copy)) {
            throw new SetupException("The schema " + base + " refers to " + reference
                    + ", and schemas are never fetched. Save a copy as " + copy + ".");
        }
        return copy;
    }

    static boolean exists(URI address) {
        if (!isLocal(address)) {
            return false;
        }
        return address.getScheme().equals("file") ? Files.isRegularFile(file(address)) : resource(address) != null;
    }

    static byte[] read(URI address) {
        if (!exists(address)) {
            throw new SetupException("The schema " + address + " does not exist.");
        }
        try (InputStream in = address.getScheme().equals("file")
                ? Files.newInputStream(file(address))
                : Objects.requireNonNull(resource(address)).openStream()) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new SetupException("The schema " + address + " cannot be read: " + e, e);
        }
    }

    static SetupException unusable(String schema, Exception failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SetupException explained) {
                return explained;
            }
        }
        String why = ConversionLimits.shorten(String.valueOf(failure.getMessage()), 500);
        return new SetupException("The schema " + schema + " cannot be used: " + why, failure);
    }

    /** A {@code file:} address with a host, or a path that starts like a network share, is not local. */
    private static boolean isLocal(URI address) {
        return ("file".equals(address.getScheme()) || "classpath".equals(address.getScheme()))
                && address.getRawAuthority() == null
                && address.getPath() != null
                && !address.getPath().startsWith("//");
    }

    private static Path file(URI address) {
        return new File(address.getPath()).toPath();
    }

    private static @Nullable URL resource(URI address) {
        return Thread.currentThread()
                .getContextClassLoader()
                .getResource(address.getPath().substring(1));
    }
}
