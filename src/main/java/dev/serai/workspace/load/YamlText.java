package dev.serai.workspace.load;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** A YAML text from which parts can be struck out, while all others stay on their lines. */
final class YamlText {
    private static final int DEEPEST = 200;

    /**
     * A key with its value, or an item of a list.
     *
     * @param name the key; for an item, the key of its list, which is empty at the top
     * @param removable whether the text around it is sound YAML without it
     */
    record Part(String name, boolean item, boolean removable, int start, int end, int line) {
        boolean holds(int position) {
            return start <= position && position < end;
        }
    }

    private final String text;
    private final List<Part> parts = new ArrayList<>();
    private final @Nullable Node root;

    /** Throws the parser's exception for bad syntax. */
    YamlText(String text) {
        this.text = text;
        root = new Compose(LoadSettings.builder().build()).composeString(text).orElse(null);
        if (root != null) {
            collect(root, "", 0);
        }
    }

    String text() {
        return text;
    }

    Optional<Node> root() {
        return Optional.ofNullable(root);
    }

    /** Outer parts come before those inside them. */
    List<Part> parts() {
        return parts;
    }

    static Optional<Node> child(Node node, String key) {
        return node instanceof MappingNode mapping
                ? mapping.getValue().stream()
                        .filter(tuple -> scalar(tuple.getKeyNode()).equals(key))
                        .map(NodeTuple::getValueNode)
                        .findFirst()
                : Optional.empty();
    }

    static String scalar(Node node) {
        return node instanceof ScalarNode value ? value.getValue() : "";
    }

    static int line(Node node) {
        return node.getStartMark().orElseThrow().getLine() + 1;
    }

    /** The text with something harmless in place of a step or an entry at the top, and nothing in place of a key. */
    String without(Part part) {
        String stand = !part.item() ? "" : part.name().isEmpty() ? "{beans: []}" : "{log: x}";
        int start = text.offsetByCodePoints(0, part.start());
        int end = text.offsetByCodePoints(0, part.end());
        return text.substring(0, start)
                + stand
                + text.substring(start, end).replaceAll("[^\\r\\n]", " ")
                + text.substring(end);
    }

    private void collect(Node node, String name, int depth) {
        if (depth > DEEPEST) {
            throw new IllegalArgumentException("The file nests deeper than " + DEEPEST + " levels.");
        }
        if (node instanceof SequenceNode list) {
            for (Node item : list.getValue()) {
                boolean removable = depth == 0 || name.equals("steps");
                parts.add(new Part(name, true, removable, start(item), end(item), line(item)));
                collect(item, "-", depth + 1);
            }
        } else if (node instanceof MappingNode mapping) {
            boolean removable = mapping.getFlowStyle() == FlowStyle.BLOCK
                    && mapping.getValue().size() > 1;
            for (NodeTuple tuple : mapping.getValue()) {
                Node key = tuple.getKeyNode();
                Node value = tuple.getValueNode();
                int end = Math.max(end(key), end(value));
                parts.add(new Part(scalar(key), false, removable, start(key), end, line(key)));
                collect(value, scalar(key), depth + 1);
            }
        }
    }

    private static int start(Node node) {
        return node.getStartMark().orElseThrow().getIndex();
    }

    private static int end(Node node) {
        return node.getEndMark().orElseThrow().getIndex();
    }
}
