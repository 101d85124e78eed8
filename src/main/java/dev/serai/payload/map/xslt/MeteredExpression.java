package dev.serai.payload.map.xslt;

import dev.serai.payload.map.engine.MapBudget;
import net.sf.saxon.event.Outputter;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.LastPositionFinder;
import net.sf.saxon.expr.OperandRole;
import net.sf.saxon.expr.UnaryExpression;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.elab.BooleanEvaluator;
import net.sf.saxon.expr.elab.Elaborator;
import net.sf.saxon.expr.elab.ItemEvaluator;
import net.sf.saxon.expr.elab.PullEvaluator;
import net.sf.saxon.expr.elab.PushEvaluator;
import net.sf.saxon.expr.elab.UnicodeStringEvaluator;
import net.sf.saxon.expr.parser.RebindingMap;
import net.sf.saxon.ma.arrays.ArrayItem;
import net.sf.saxon.ma.map.MapItem;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.SequenceIterator;
import net.sf.saxon.om.SequenceTool;
import net.sf.saxon.str.UnicodeString;
import net.sf.saxon.trans.UncheckedXPathException;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.type.AtomicType;
import net.sf.saxon.value.DoubleValue;
import net.sf.saxon.value.StringValue;
import org.jspecify.annotations.Nullable;

/** Stands round an expression, and charges each evaluation of it and each item that it gives to the map's budget. */
final class MeteredExpression extends UnaryExpression {
    private interface Evaluation<T> {
        T within(MapBudget budget) throws XPathException;
    }

    /** When a number that the expression gives becomes text by the rules of XSLT 1.0. */
    enum NumbersAsText {
        NEVER,
        WHEN_WRITTEN,
        ALWAYS
    }

    /** Carries a failure out of Saxon, which prints any exception and wraps it again in each template on the way. */
    static final class Abort extends Error {
        private static final long serialVersionUID = 1;

        Abort(RuntimeException cause) {
            super(cause.getMessage(), cause, false, false);
        }
    }

    private final NumbersAsText numbers;

    MeteredExpression(Expression child, NumbersAsText numbers) {
        super(child);
        this.numbers = numbers;
    }

    @Override
    protected OperandRole getOperandRole() {
        return OperandRole.SAME_FOCUS_ACTION;
    }

    @Override
    public int getImplementationMethod() {
        return getBaseExpression().getImplementationMethod();
    }

    @Override
    public Expression copy(RebindingMap rebindings) {
        return new MeteredExpression(getBaseExpression().copy(rebindings), numbers);
    }

    @Override
    public SequenceIterator iterate(XPathContext context) throws XPathException {
        return makeElaborator().elaborateForPull().iterate(context);
    }

    @Override
    public @Nullable Item evaluateItem(XPathContext context) throws XPathException {
        return makeElaborator().elaborateForItem().eval(context);
    }

    @Override
    public boolean effectiveBooleanValue(XPathContext context) throws XPathException {
        return makeElaborator().elaborateForBoolean().eval(context);
    }

    @Override
    public void process(Outputter output, XPathContext context) throws XPathException {
        dispatchTailCall(makeElaborator().elaborateForPush().processLeavingTail(output, context));
    }

    @Override
    public Elaborator getElaborator() {
        return new Evaluators();
    }

    private <T> T charge(Evaluation<T> evaluation) throws XPathException {
        MapBudget budget = XsltRun.reach(getLocation());
        try {
            budget.enter();
            return evaluation.within(budget);
        } catch (UncheckedXPathException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new Abort(e);
        } finally {
            budget.leave();
        }
    }

    private @Nullable Item passed(@Nullable Item item, MapBudget budget) {
        budget.text(length(item));
        if (item instanceof MapItem map) {
            budget.items(map.size());
        } else if (item instanceof ArrayItem array) {
            budget.items(array.arrayLength());
        }
        return numbers == NumbersAsText.ALWAYS && item != null ? asText(item) : item;
    }

    private static Item asText(Item item) {
        return item instanceof DoubleValue number ? new StringValue(Xslt1Numbers.text(number.getDoubleValue())) : item;
    }

    private static long length(@Nullable Item item) {
        return item instanceof StringValue text ? text.getUnicodeStringValue().estimatedLength() : 0;
    }

    private final class Evaluators extends Elaborator {
        private Elaborator inner() {
            return getBaseExpression().makeElaborator();
        }

        @Override
        public PullEvaluator elaborateForPull() {
            PullEvaluator inner = inner().elaborateForPull();
            return context -> charge(budget -> new Items(inner.iterate(context), budget));
        }

        @Override
        public PushEvaluator elaborateForPush() {
            if (numbers != NumbersAsText.NEVER && getItemType() instanceof AtomicType) {
                PullEvaluator values = elaborateForPull();
                return (output, context) -> {
                    SequenceTool.supply(values.iterate(context), item -> output.append(asText(item)));
                    return null;
                };
            }
            PushEvaluator inner = inner().elaborateForPush();
            return (output, context) -> charge(budget -> inner.processLeavingTail(output, context));
        }

        @Override
        @SuppressWarnings("NullAway") // Null is Saxon's empty sequence, and NullAway cannot follow it through a type.
        public ItemEvaluator elaborateForItem() {
            ItemEvaluator inner = inner().elaborateForItem();
            return context -> charge(budget -> passed(inner.eval(context), budget));
        }

        @Override
        public BooleanEvaluator elaborateForBoolean() {
            BooleanEvaluator inner = inner().elaborateForBoolean();
            return context -> charge(budget -> inner.eval(context));
        }

        @Override
        public UnicodeStringEvaluator elaborateForUnicodeString(boolean zeroLengthWhenAbsent) {
            if (numbers == NumbersAsText.ALWAYS) {
                ItemEvaluator item = elaborateForItem();
                return context -> {
                    Item value = item.eval(context);
                    return value == null
                            ? handleNullUnicodeString(zeroLengthWhenAbsent)
                            : value.getUnicodeStringValue();
                };
            }
            UnicodeStringEvaluator inner = inner().elaborateForUnicodeString(zeroLengthWhenAbsent);
            return context -> charge(budget -> {
                UnicodeString text = inner.eval(context);
                budget.text(text == null ? 0 : text.estimatedLength());
                return text;
            });
        }
    }

    /** Whoever takes a sequence may keep all of it, or join it into one text. */
    private final class Items implements SequenceIterator, LastPositionFinder {
        private final SequenceIterator inner;
        private final MapBudget budget;
        private long count;
        private long characters;

        Items(SequenceIterator inner, MapBudget budget) {
            this.inner = inner;
            this.budget = budget;
        }

        @Override
        public @Nullable Item next() {
            budget.enter();
            try {
                Item item = inner.next();
                characters += length(item);
                budget.sequence(++count, characters);
                return passed(item, budget);
            } finally {
                budget.leave();
            }
        }

        @Override
        public boolean supportsGetLength() {
            return SequenceTool.supportsGetLength(inner);
        }

        @Override
        public int getLength() {
            return SequenceTool.getLength(inner);
        }

        @Override
        public void close() {
            inner.close();
        }
    }
}
