package dev.serai.release;

import java.net.MalformedURLException;
import java.net.URLClassLoader;
import java.nio.file.Path;

/** Loads one version's classes apart from the test's. Only picocli is shared, so that a test can read the commands. */
final class VersionClasses extends URLClassLoader {
    VersionClasses(Version version) throws MalformedURLException {
        super(new java.net.URL[0], ClassLoader.getPlatformClassLoader());
        for (Path entry : version.classPath()) {
            addURL(entry.toUri().toURL());
        }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        return name.startsWith("picocli.") ? Class.forName(name) : super.findClass(name);
    }
}
