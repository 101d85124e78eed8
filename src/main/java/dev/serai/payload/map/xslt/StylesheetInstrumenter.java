package dev.serai.payload.map.xslt;

import dev.serai.payload.map.engine.MapMistake;
import dev.serai.payload.map.xslt.MeteredExpression.NumbersAsText;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import net.sf.saxon.PreparedStylesheet;
import net.sf.saxon.expr.AtomicSequenceConverter;
import net.sf.saxon.expr.CastExpression;
import net.sf.saxon.expr.Component;
import net.sf.saxon.expr.ContextItemExpression;
import net.sf.saxon.expr.ErrorExpression;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.Literal;
import net.sf.saxon.expr.Operand;
import net.sf.saxon.expr.PseudoExpression;
import net.sf.saxon.expr.SimpleStepExpression;
import net.sf.saxon.expr.StringLiteral;
import net.sf.saxon.expr.SystemFunctionCall;
import net.sf.saxon.expr.VariableReference;
import net.sf.saxon.expr.instruct.Actor;
import net.sf.saxon.expr.instruct.Choose;
import net.sf.saxon.expr.instruct.CopyOf;
import net.sf.saxon.expr.instruct.LocalParam;
import net.sf.saxon.expr.instruct.SourceDocument;
import net.sf.saxon.expr.instruct.TemplateRule;
import net.sf.saxon.expr.instruct.UserFunction;
import net.sf.saxon.expr.parser.ExpressionTool;
import net.sf.saxon.expr.parser.RetainedStaticContext;
import net.sf.saxon.functions.hof.UserFunctionReference;
import net.sf.saxon.pattern.Pattern;
import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.trans.KeyDefinitionSet;
import net.sf.saxon.trans.Mode;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.trans.rules.Rule;
import net.sf.saxon.type.AtomicType;
import net.sf.saxon.type.BuiltInAtomicType;
import net.sf.saxon.value.DoubleValue;

/**
 * Goes through a compiled stylesheet. It puts a {@link MeteredExpression} round the expressions, since Saxon has no way to stop a
 * transformation, and reports what Saxon would refuse only when a message gets there.
 */
final class StylesheetInstrumenter {
    private static final Set<String> JOIN_TEXTS = Set.of("string", "concat", "string-join");

    /** The codes for an unknown function or instruction, and for {@code xsl:evaluate}. */
    private static final Set<String> UNAVAILABLE = Set.of("XTDE1425", "XPST0017", "XTDE1450", "XTDE3175");

    private final StylesheetFiles files;
    private final List<MapMistake> mistakes;
    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());

    StylesheetInstrumenter(StylesheetFiles files, List<MapMistake> mistakes) {
        this.files = files;
        this.mistakes = mistakes;
    }

    void instrument(PreparedStylesheet stylesheet) throws SaxonApiException {
        for (Component component :
                stylesheet.getTopLevelPackage().getComponentIndex().values()) {
            if (component.getActor() instanceof Mode mode) {
                try {
                    mode.processRules(this::rule);
                } catch (XPathException e) {
                    throw new SaxonApiException(e);
                }
            } else {
                actor(component.getActor());
            }
        }
        for (KeyDefinitionSet keys :
                stylesheet.getTopLevelPackage().getKeyManager().getAllKeyDefinitionSets()) {
            keys.getKeyDefinitions().forEach(this::actor);
        }
    }

    private void rule(Rule rule) {
        operands(rule.getPattern(), false);
        if (rule.getAction() instanceof TemplateRule template && seen.add(template)) {
            template.setBody(body(template.getBody(), true));
        }
    }

    private void actor(Actor actor) {
        if (actor.getBody() != null && seen.add(actor)) {
            actor.setBody(body(actor.getBody(), !(actor instanceof UserFunction)));
        }
    }

    /** @param writes false in a function, whose numbers stay numbers for its caller */
    private Expression body(Expression body, boolean writes) {
        operands(body, writes);
        return body instanceof Pattern
                ? body
                : new MeteredExpression(
                        body, writes && isVersion1(body) ? NumbersAsText.WHEN_WRITTEN : NumbersAsText.NEVER);
    }

    private void operands(Expression parent, boolean writes) {
        if (!seen.add(parent)) {
            return;
        }
        inspect(parent);
        if (parent instanceof UserFunctionReference function && function.getNominalTarget() != null) {
            actor(function.getNominalTarget());
        }
        for (Operand operand : parent.operands()) {
            Expression child = operand.getChildExpression();
            operands(child, writes);
            NumbersAsText numbers = numbers(parent, child, writes);
            // A variable was charged when it was computed, and Saxon finds an item in a bare one without a search.
            boolean plainVariable = child instanceof VariableReference && numbers == NumbersAsText.NEVER;
            if (!plainVariable && canWrap(parent, operand, child)) {
                operand.setChildExpression(new MeteredExpression(child, numbers));
            }
        }
    }

    /** Some expressions cast their operands to a class. A single constant cannot run away. */
    private static boolean canWrap(Expression parent, Operand operand, Expression child) {
        boolean constant = child instanceof Literal literal
                && literal.getGroundedValue().getLength() <= 1
                && !(literal.getGroundedValue() instanceof DoubleValue && wantsText(parent));
        return !constant
                && !operand.getOperandRole().isConstrainedClass()
                && !(child instanceof PseudoExpression
                        || child instanceof LocalParam
                        || child instanceof ContextItemExpression
                        || child instanceof MeteredExpression
                        || parent instanceof SimpleStepExpression);
    }

    private static NumbersAsText numbers(Expression parent, Expression child, boolean writes) {
        if (!isVersion1(parent) && !isVersion1(child)) {
            return NumbersAsText.NEVER;
        } else if (wantsText(parent)) {
            return NumbersAsText.ALWAYS;
        }
        return writes && child.getItemType() instanceof AtomicType ? NumbersAsText.WHEN_WRITTEN : NumbersAsText.NEVER;
    }

    private static boolean isVersion1(Expression expression) {
        RetainedStaticContext context = expression.getRetainedStaticContext();
        return context != null && context.isBackwardsCompatibility();
    }

    private static boolean wantsText(Expression parent) {
        if (parent instanceof SystemFunctionCall call) {
            return JOIN_TEXTS.contains(call.getFunctionName().getLocalPart());
        }
        return parent instanceof CopyOf
                || ((parent instanceof CastExpression || parent instanceof AtomicSequenceConverter)
                        && parent.getItemType() == BuiltInAtomicType.STRING);
    }

    private void inspect(Expression expression) {
        if (expression instanceof ErrorExpression error
                && UNAVAILABLE.contains(String.valueOf(error.getErrorCodeLocalPart()))
                && !isUnreachable(error)) {
            mistakes.add(files.mistake(expression.getLocation(), error.getMessage()));
        } else if (expression instanceof SystemFunctionCall call
                && Set.of("doc", "document").contains(call.getFunctionName().getLocalPart())) {
            requireReadable(call.getArg(0), call);
        } else if (expression instanceof SourceDocument source) {
            requireReadable(source.getHref(), source);
        }
    }

    /** A portable stylesheet asks for another processor's extension first, which compiles to a constant condition. */
    private static boolean isUnreachable(Expression part) {
        Expression parent = part.getParentExpression();
        if (parent instanceof Choose choice) {
            boolean decided = false;
            for (int i = 0; i < choice.size(); i++) {
                boolean skipped = decided || Literal.isConstantBoolean(choice.getCondition(i), false);
                if (skipped && ExpressionTool.contains(choice.getAction(i), part)) {
                    return true;
                }
                decided |= Literal.isConstantBoolean(choice.getCondition(i), true);
            }
        }
        return parent != null && isUnreachable(parent);
    }

    private void requireReadable(Expression address, Expression reader) {
        if (address instanceof StringLiteral constant) {
            files.refusal(constant.stringify(), reader.getStaticBaseURIString())
                    .ifPresent(why -> mistakes.add(files.mistake(reader.getLocation(), why)));
        }
    }
}
