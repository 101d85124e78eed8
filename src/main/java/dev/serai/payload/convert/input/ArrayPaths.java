package dev.serai.payload.convert.input;

import dev.serai.settings.SetupException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The elements or form fields that are arrays however often they occur. */
public final class ArrayPaths {
    private record Steps(List<String> names, boolean fromRoot) {
        String last() {
            return names.get(names.size() - 1);
        }

        /** Whether the first {@code count} names describe the end of the path. */
        boolean describe(List<String> path, int count) {
            int offset = path.size() - count;
            if (offset < 0 || (fromRoot && offset > 0)) {
                return false;
            }
            for (int i = 0; i < count; i++) {
                if (!matches(names.get(i), path.get(offset + i))) {
                    return false;
                }
            }
            return true;
        }
    }

    private final List<Steps> paths;

    ArrayPaths(List<String> paths) {
        this.paths = paths.stream().map(ArrayPaths::parse).toList();
    }

    public boolean contains(List<String> path) {
        for (Steps steps : paths) {
            if (steps.describe(path, steps.names().size())) {
                return true;
            }
        }
        return false;
    }

    /** The arrays that are named below this element and that it does not have. */
    public List<String> missing(List<String> parent, Set<String> present) {
        List<String> missing = new ArrayList<>();
        for (Steps steps : paths) {
            int parents = steps.names().size() - 1;
            if (parents > 0
                    && !steps.last().equals("*")
                    && steps.describe(parent, parents)
                    && present.stream().noneMatch(name -> matches(steps.last(), name))) {
                missing.add(steps.last());
            }
        }
        return missing;
    }

    private static boolean matches(String step, String name) {
        return step.equals(name)
                || step.equals("*")
                || (name.endsWith(step) && name.charAt(name.length() - step.length() - 1) == ':');
    }

    private static Steps parse(String path) {
        List<String> names = List.of(path.replaceFirst("^//?", "").split("/", -1));
        if (names.contains("")) {
            throw new SetupException("The array path '" + path + "' has an empty step. Write it as order/lines/line.");
        }
        return new Steps(names, path.startsWith("/") && !path.startsWith("//"));
    }
}
