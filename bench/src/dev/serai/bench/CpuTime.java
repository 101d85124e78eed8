package dev.serai.bench;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** The CPU time that processes have used, in microseconds, from Linux's /proc. */
final class CpuTime {
    private static final int MICROS_IN_A_TICK = 10_000;

    /** Where the times begin after the name: user and system, and then the same for children that have ended. */
    private static final int FIRST_TIME = 11;

    private CpuTime() {}

    /** A process with all its children, living or not. */
    static double ofFamily(long pid) {
        return ProcessHandle.of(pid)
                        .orElseThrow()
                        .descendants()
                        .mapToDouble(child -> of(child.pid()))
                        .sum()
                + of(pid);
    }

    /** The JIT's threads in a JVM, which must run with -XX:-UseDynamicNumberOfCompilerThreads so that none ends. */
    static double ofCompilers(long pid) throws IOException {
        double total = 0;
        try (DirectoryStream<Path> threads = Files.newDirectoryStream(Path.of("/proc/" + pid + "/task"))) {
            for (Path thread : threads) {
                String stat = stat(thread);
                total += stat.contains(" CompilerThre") ? micros(stat, 2) : 0;
            }
        }
        return total;
    }

    /** A process, with those of its children that have ended. */
    static double of(long pid) {
        String stat = stat(Path.of("/proc/" + pid));
        return stat.isEmpty() ? 0 : micros(stat, 4);
    }

    private static String stat(Path folder) {
        try {
            return Files.readString(folder.resolve("stat"));
        } catch (IOException ended) {
            return "";
        }
    }

    private static double micros(String stat, int times) {
        String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
        return Arrays.stream(fields, FIRST_TIME, FIRST_TIME + times)
                        .mapToDouble(Double::parseDouble)
                        .sum()
                * MICROS_IN_A_TICK;
    }
}
