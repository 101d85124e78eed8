package dev.serai.edge.dynamic;

import dev.serai.edge.CheckedBean;
import dev.serai.edge.KameletUse;
import java.util.List;
import java.util.Objects;
import org.apache.camel.CamelContext;
import org.apache.camel.CamelContextAware;
import org.apache.camel.model.BeanFactoryDefinition;
import org.apache.camel.model.RouteTemplateDefinition;

/** Asks a Kamelet's beans about one use of it, without a route. */
public final class KameletBeans {
    private KameletBeans() {}

    public static List<BeanFactoryDefinition<?>> of(RouteTemplateDefinition kamelet) {
        return List.copyOf(Objects.requireNonNullElse(kamelet.getTemplateBeans(), List.<BeanFactoryDefinition<?>>of()));
    }

    /**
     * Makes the bean if it is a {@link CheckedBean}, and never starts it. The properties of the use must be in force.
     *
     * @return false when the definition names no class that can be found
     */
    public static boolean ask(CamelContext context, BeanFactoryDefinition<?> definition, KameletUse use)
            throws Exception {
        Class<?> type = context.getClassResolver()
                .resolveClass(String.valueOf(definition.getType()).replaceFirst("^#class:", ""));
        if (type != null && CheckedBean.class.isAssignableFrom(type)) {
            CheckedBean bean = (CheckedBean) LiteralBean.create(context, definition, type);
            CamelContextAware.trySetCamelContext(bean, context).check(use);
        }
        return type != null;
    }
}
