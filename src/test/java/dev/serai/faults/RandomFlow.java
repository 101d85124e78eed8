package dev.serai.faults;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * A flow of Camel's routing steps, drawn from a seed. Each step on a document's way adds its name to the body, so two
 * documents are the same exactly when their bodies are.
 */
final class RandomFlow {
    private static final int STEPS = 16;
    private static final int DEEPEST = 3;
    private static final String BODY = "${bodyAs(String)}";
    private static final String STRATEGY = "#class:org.apache.camel.processor.aggregate.StringAggregationStrategy";

    final String name;
    final List<Object> routes = new ArrayList<>();
    final List<String> orderedChannels = new ArrayList<>();

    private final Random random;
    private final List<String> channels = new ArrayList<>();
    private int names;
    private int left = STEPS;

    RandomFlow(String name, Random random) {
        this.name = name;
        this.random = random;
        String out = channel(List.of(sink()));
        channels.add(out);
        List<Object> first = new ArrayList<>(steps(0));
        first.addAll(send(out));
        route("kamelet:serai-http-source?path=/" + name, List.of(map("to", channel(first))));
    }

    private List<Object> steps(int depth) {
        List<Object> steps = new ArrayList<>(List.of(mark(fresh())));
        for (int count = 1 + random.nextInt(3); count > 0; count--) {
            steps.addAll(
                    depth < DEEPEST && left-- > 0 && (depth == 0 || random.nextBoolean())
                            ? routing(depth + 1)
                            : leaf());
        }
        return steps;
    }

    private List<Object> leaf() {
        return switch (random.nextInt(5)) {
            case 0 -> List.of(service());
            case 1 -> List.of(service(), mark(fresh()), sink());
            case 2 -> keepingBody(mark(fresh()), map("to", "{{rx}}"));
            default -> send(channels.get(random.nextInt(channels.size())));
        };
    }

    private List<Object> routing(int depth) {
        return switch (random.nextInt(11)) {
            case 0 ->
                List.of(map(
                        "choice",
                        map(
                                "when",
                                List.of(map("simple", condition(), "steps", steps(depth))),
                                "otherwise",
                                map("steps", steps(depth)))));
            case 1 -> List.of(map("filter", map("simple", condition(), "steps", steps(depth))));
            case 2 -> split(steps(depth));
            case 3 -> keepingBody(map("multicast", branching("steps", List.of(branch(depth), branch(depth)))));
            case 4 -> recipientList(depth);
            case 5 -> loop(depth);
            case 6 -> doTry(depth);
            case 7 -> aggregate(depth);
            case 8 -> List.of(map("enrich", map("expression", map("constant", direct(steps(depth))))));
            case 9 -> List.of(map("routingSlip", map("constant", direct(steps(depth)) + "," + direct(steps(depth)))));
            default -> {
                String next = channel(steps(depth));
                channels.add(next);
                yield send(next);
            }
        };
    }

    private Object branch(int depth) {
        return random.nextBoolean() ? map("pipeline", map("steps", steps(depth))) : map("to", direct(steps(depth)));
    }

    /** The parts differ in length, so that a group with one of them twice is not taken for the right one. */
    private List<Object> split(List<Object> steps) {
        return keepingBody(
                setBody(BODY + "/a," + BODY + "/bb," + BODY + "/cccc"),
                map("split", branching("tokenize", map("token", ","), "steps", steps)));
    }

    private List<Object> recipientList(int depth) {
        String recipients = direct(steps(depth)) + "," + channel(steps(depth));
        return keepingBody(map("recipientList", branching("constant", recipients)));
    }

    private List<Object> loop(int depth) {
        List<Object> turn = new ArrayList<>(List.of(mark("turn${exchangeProperty.CamelLoopIndex}")));
        turn.addAll(steps(depth));
        return List.of(map("loop", map("constant", "2", "copy", random.nextBoolean(), "steps", turn)));
    }

    /** Only the route's own exception is caught, so that an injected failure still fails the attempt. */
    private List<Object> doTry(int depth) {
        String exception = ArithmeticException.class.getName();
        List<Object> tried = new ArrayList<>(steps(depth));
        Object refusal = map("throwException", map("exceptionType", exception, "message", "refused"));
        tried.add(map("filter", map("simple", condition(), "steps", List.of(refusal))));
        Object handler = map("exception", List.of(exception), "steps", steps(depth));
        return List.of(map("doTry", map("steps", tried, "doCatch", List.of(handler))));
    }

    private List<Object> aggregate(int depth) {
        String key = fresh();
        List<Object> complete =
                new ArrayList<>(List.of(setBody("${header." + key + "}/sum${bodyAs(String).length()}")));
        complete.addAll(steps(depth));
        Map<String, Object> options = map(
                "id",
                key,
                "correlationExpression",
                map("header", key),
                "aggregationStrategy",
                STRATEGY,
                "steps",
                complete);
        if (random.nextBoolean()) {
            options.put("completionSize", 3);
        } else {
            options.put("completionPredicate", map("simple", "${exchangeProperty.CamelAggregatedSize} == 3"));
        }
        List<Object> member = List.of(service(), map("aggregate", options), service());
        List<Object> steps = new ArrayList<>(List.of(map("setHeader", map("name", key, "simple", BODY))));
        steps.addAll(split(random.nextBoolean() ? member : List.of(map("to", channel(member)))));
        return steps;
    }

    private List<Object> send(String channel) {
        return List.of(mark(fresh()), map("to", channel));
    }

    private String channel(List<Object> steps) {
        String channel = fresh();
        if (random.nextInt(3) == 0) {
            orderedChannels.add(channel);
        }
        return route("serai:" + channel, steps);
    }

    private String direct(List<Object> steps) {
        return route("direct:" + fresh(), steps);
    }

    private String route(String from, List<Object> steps) {
        routes.add(map("from", map("uri", from, "steps", steps)));
        return from;
    }

    /** Which branch ends last depends on timing, and must not decide what the route goes on with. */
    private List<Object> keepingBody(Object... steps) {
        String variable = fresh();
        List<Object> all = new ArrayList<>(List.of(map("setVariable", map("name", variable, "simple", BODY))));
        all.addAll(List.of(steps));
        all.add(setBody("${variable." + variable + "}"));
        return all;
    }

    private Map<String, Object> branching(Object... options) {
        Map<String, Object> all = map(options);
        all.put("parallelProcessing", random.nextBoolean());
        all.put("stopOnException", random.nextBoolean());
        return all;
    }

    private String condition() {
        return BODY + " contains '" + List.of("one", "two", "/a", "turn1").get(random.nextInt(4)) + "'";
    }

    private String fresh() {
        return name + "s" + names++;
    }

    private static Object service() {
        return map("to", "kamelet:serai-http-sink?url={{flaky}}");
    }

    private static Object sink() {
        return map("to", "kamelet:serai-http-sink?url={{rx}}");
    }

    private static Object mark(String label) {
        return setBody(BODY + "/" + label);
    }

    private static Object setBody(String expression) {
        return map("setBody", map("simple", expression));
    }

    private static Map<String, Object> map(Object... pairs) {
        Map<String, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < pairs.length; i += 2) {
            map.put((String) pairs[i], pairs[i + 1]);
        }
        return map;
    }
}
