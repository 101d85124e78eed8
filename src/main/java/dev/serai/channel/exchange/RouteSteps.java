package dev.serai.channel.exchange;

import dev.serai.channel.Headers;
import dev.serai.channel.exchange.RouteStep.Kind;
import dev.serai.ledger.history.RoutePlace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.camel.model.CatchDefinition;
import org.apache.camel.model.ChoiceDefinition;
import org.apache.camel.model.CircuitBreakerDefinition;
import org.apache.camel.model.FinallyDefinition;
import org.apache.camel.model.KameletDefinition;
import org.apache.camel.model.LoadBalanceDefinition;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.model.SendDefinition;
import org.apache.camel.model.SetHeaderDefinition;
import org.apache.camel.model.SetHeadersDefinition;
import org.apache.camel.model.ToDynamicDefinition;
import org.apache.camel.model.TryDefinition;
import org.apache.camel.model.loadbalancer.TopicLoadBalancerDefinition;
import org.jspecify.annotations.Nullable;

/**
 * Reads the steps of one route. Of the steps that pass a document on, the first on each way through the route keeps the
 * document's id, and every other gives it a new one. A wrong guess at which steps those are changes an id's form, and
 * never lets two documents share one.
 */
public final class RouteSteps {
    /** Endpoints that work on a document and hand it back. Ids depend on this list, so it can never change. */
    private static final Set<String> TRANSFORMERS = Set.of(
            "bean", "class", "dataformat", "json-validator", "language", "log", "validator", "xslt", "xslt-saxon");

    private static final Set<String> HANDLERS =
            Set.of("onException", "onCompletion", "intercept", "interceptFrom", "interceptSendToEndpoint");

    private final ProcessorDefinition<?> top;
    private final String route;
    private final IdentityHashMap<ProcessorDefinition<?>, RouteStep> steps = new IdentityHashMap<>();
    private final Map<String, Integer> seen = new HashMap<>();
    private final boolean codeDelivers;
    private final boolean channelsOnly;
    private final boolean intercepts;

    /** Camel builds a route's steps one after another, so one reading serves them all. */
    static final class Reader {
        private @Nullable RouteSteps latest;

        /** Each step is taken once. A route that is built again, and may have changed, is therefore read again. */
        @SuppressWarnings("ReferenceEquality")
        synchronized RouteStep take(ProcessorDefinition<?> step) {
            ProcessorDefinition<?> top = top(step);
            RouteSteps route = latest != null && latest.top == top && latest.steps.containsKey(step)
                    ? latest
                    : new RouteSteps(top);
            latest = route;
            RouteStep found = route.steps.remove(step);
            return found != null ? found : unknown(step);
        }
    }

    private RouteSteps(ProcessorDefinition<?> top) {
        this.top = top;
        route = top instanceof RouteDefinition whole && whole.getInput() != null
                ? address(String.valueOf(whole.getInput().getEndpointUri()))
                : top.getShortName()
                        + (top.getShortName().equals("onCompletion") ? " " + numberAmongSiblings(top) : "");
        intercepts = top.getShortName().startsWith("intercept");
        List<ProcessorDefinition<?>> delivering =
                below(top).stream().filter(this::delivers).toList();
        codeDelivers = delivering.isEmpty();
        channelsOnly = delivering.stream().allMatch(RouteSteps::isChannelSend);
        var unused = read(children(top), !(top instanceof RouteDefinition));
    }

    /** The place that history gives for the deliveries and failures of this step. */
    public static RoutePlace placeOf(ProcessorDefinition<?> step) {
        return new StepLocation(step).place();
    }

    /** The route or the handler that the step is in. */
    static ProcessorDefinition<?> top(ProcessorDefinition<?> step) {
        ProcessorDefinition<?> top = step;
        // A handler may be shared by many routes, so it is read apart from all of them.
        while (top.getParent() != null && !HANDLERS.contains(top.getShortName())) {
            top = top.getParent();
        }
        return top;
    }

    /** A step in a part of Camel's model that is not known here must differ from its neighbours all the same. */
    private static RouteStep unknown(ProcessorDefinition<?> step) {
        String name = label(step) + " " + numberAmongSiblings(step) + " at line " + step.getLineNumber();
        return new RouteStep(name, kind(step), false, false, false);
    }

    /** All steps inside this one, in the order in which they are written, without those of error handlers. */
    public static List<ProcessorDefinition<?>> below(ProcessorDefinition<?> step) {
        List<ProcessorDefinition<?>> all = new ArrayList<>();
        for (ProcessorDefinition<?> child : children(step)) {
            all.add(child);
            all.addAll(below(child));
        }
        return all;
    }

    /** A URI without its options, which may change from one attempt to the next. */
    public static String address(String uri) {
        int query = uri.indexOf('?');
        return (query < 0 ? uri : uri.substring(0, query)).replace("://", ":");
    }

    /** Reads steps that run in turn, and tells whether the document's id is spoken for after them. */
    private boolean read(List<ProcessorDefinition<?>> inTurn, boolean takenBefore) {
        boolean taken = takenBefore;
        for (ProcessorDefinition<?> step : inTurn) {
            taken = read(step, taken);
        }
        return taken;
    }

    private boolean read(ProcessorDefinition<?> step, boolean taken) {
        int number = seen.merge(label(step), 1, Integer::sum);
        String name = route + " " + (step.hasCustomIdAssigned() ? step.getId() : label(step) + " " + number);
        Kind kind = kind(step);
        boolean passesOn =
                passesOn(step) || (kind != Kind.PLAIN && below(step).stream().anyMatch(this::passesOn));
        // Two branches that send to one place may well send different things.
        boolean first = passesOn && !taken && (number == 1 || kind != Kind.CALL);
        steps.put(
                step, new RouteStep(name, kind, first, channelsOnly && number == 1 && isChannelSend(step), intercepts));
        if (step instanceof ChoiceDefinition choice) {
            return branches(choice).stream().map(branch -> read(branch, taken)).reduce(taken, Boolean::logicalOr);
        } else if (kind == Kind.PLAIN) {
            return read(children(step), taken) && !setsDocumentId(step);
        } else if (isBalancer(step)) {
            // Whichever of them an attempt picks, it is the same send.
            for (ProcessorDefinition<?> choice : children(step)) {
                var unused = read(children(choice), false);
                Kind inner = kind(choice);
                steps.put(choice, new RouteStep(name, inner == Kind.CALL ? Kind.PLAIN : inner, true, false, false));
            }
        } else {
            var unused = read(children(step), false);
        }
        return taken || passesOn;
    }

    private boolean passesOn(ProcessorDefinition<?> step) {
        return delivers(step) || (codeDelivers && kind(step) == Kind.CODE);
    }

    private boolean delivers(ProcessorDefinition<?> step) {
        return switch (step.getShortName()) {
            case "to", "toD", "kamelet" -> !isTransformer(label(step)) && !isReturn(step);
            case "recipientList", "routingSlip", "dynamicRouter", "aggregate" -> true;
            default -> false;
        };
    }

    /** Camel ends every Kamelet that is called with this step, which only goes back to the caller. */
    private boolean isReturn(ProcessorDefinition<?> step) {
        return route.equals("kamelet:source") && label(step).equals("kamelet:sink");
    }

    private static boolean isTransformer(String address) {
        String scheme = address.substring(0, Math.max(0, address.indexOf(':')));
        return TRANSFORMERS.contains(scheme) || address.matches("kamelet:[^/]*-action(/.*)?");
    }

    private static Kind kind(ProcessorDefinition<?> step) {
        return switch (step.getShortName()) {
            case "to", "toD" -> label(step).matches("(bean|class):.*") ? Kind.CODE : Kind.CALL;
            case "kamelet", "enrich", "wireTap", "aggregate" -> Kind.CALL;
            case "process", "bean", "script" -> Kind.CODE;
            case "split" -> Kind.SPLIT;
            case "loop" -> Kind.LOOP;
            case "recipientList" -> Kind.RECIPIENT_LIST;
            case "routingSlip", "dynamicRouter" -> Kind.SLIP;
            default -> isBalancer(step) ? Kind.CALL : Kind.PLAIN;
        };
    }

    private static String label(ProcessorDefinition<?> step) {
        if (step instanceof SendDefinition<?> send) {
            return address(String.valueOf(send.getEndpointUri()));
        } else if (step instanceof ToDynamicDefinition send && send.getUri() != null) {
            return address(send.getUri());
        } else if (step instanceof KameletDefinition kamelet) {
            return address("kamelet:" + kamelet.getName());
        }
        return step.getShortName();
    }

    private static int numberAmongSiblings(ProcessorDefinition<?> step) {
        return step.getParent() == null
                ? 0
                : step.getParent().getOutputs().stream()
                        .filter(step.getClass()::isInstance)
                        .toList()
                        .indexOf(step);
    }

    private static boolean isChannelSend(ProcessorDefinition<?> step) {
        return step instanceof SendDefinition && label(step).matches("serai:[\\w.-]+");
    }

    private static boolean isBalancer(ProcessorDefinition<?> step) {
        return step instanceof LoadBalanceDefinition balancer
                && !(balancer.getLoadBalancerType() instanceof TopicLoadBalancerDefinition);
    }

    private static boolean setsDocumentId(ProcessorDefinition<?> step) {
        return step instanceof SetHeadersDefinition several
                ? several.getHeaders().stream().anyMatch(RouteSteps::setsDocumentId)
                : step instanceof SetHeaderDefinition header && Headers.DOCUMENT_ID.equalsIgnoreCase(header.getName());
    }

    private static List<List<ProcessorDefinition<?>>> branches(ChoiceDefinition choice) {
        List<List<ProcessorDefinition<?>>> branches = new ArrayList<>();
        choice.getWhenClauses().forEach(when -> branches.add(when.getOutputs()));
        Optional.ofNullable(choice.getOtherwise()).ifPresent(otherwise -> branches.add(otherwise.getOutputs()));
        return branches;
    }

    private static List<ProcessorDefinition<?>> children(ProcessorDefinition<?> step) {
        List<ProcessorDefinition<?>> children = new ArrayList<>();
        if (step instanceof ChoiceDefinition choice) {
            branches(choice).forEach(children::addAll);
        } else {
            children.addAll(step.getOutputs());
        }
        if (step instanceof TryDefinition attempt) {
            // Java puts these among the outputs, and YAML does not.
            children.removeIf(child -> child instanceof CatchDefinition || child instanceof FinallyDefinition);
            children.addAll(attempt.getCatchClauses());
            Optional.ofNullable(attempt.getFinallyClause()).ifPresent(children::add);
        } else if (step instanceof CircuitBreakerDefinition breaker && breaker.getOnFallback() != null) {
            children.addAll(breaker.getOnFallback().getOutputs());
        }
        children.removeIf(child -> HANDLERS.contains(child.getShortName()));
        return children;
    }
}
