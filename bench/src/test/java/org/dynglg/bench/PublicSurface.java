package org.dynglg.bench;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dynglg.data.Internal;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Writes out what users may rely on, as one line for each promise. */
final class PublicSurface {
  private static final Pattern OUR_TYPE = Pattern.compile("org\\.dynglg\\.[\\w.$]*\\w");

  private PublicSurface() {}

  static boolean isSupported(Class<?> type) {
    Class<?> outer = type.getEnclosingClass();
    return isPromised(type, type.getModifiers())
        && (outer == null
            ? !type.getPackage().isAnnotationPresent(Internal.class)
            : isSupported(outer));
  }

  private static boolean isPromised(AnnotatedElement element, int modifiers) {
    return (Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers))
        && !element.isAnnotationPresent(Internal.class);
  }

  /** The type, its supertypes and its members. */
  static List<String> of(Class<?> type) {
    List<String> facts = new ArrayList<>();
    facts.add(type.isInterface() ? "interface" : "class");
    if (!Modifier.isFinal(type.getModifiers()) && !type.isSealed() && !type.isEnum()) {
      facts.add("may be extended");
    }
    Stream.concat(Stream.of(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .filter(parent -> parent != null && parent != Object.class)
        .forEach(parent -> facts.add("is a " + parent.getTypeName()));
    Stream.<Member[]>of(
            type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
        .flatMap(Arrays::stream)
        .filter(m -> !m.isSynthetic() && isPromised((AnnotatedElement) m, m.getModifiers()))
        .forEach(member -> facts.add(signature(member)));
    return facts.stream().map(fact -> type.getName() + ": " + fact).toList();
  }

  /** The command, its arguments, its flags and their fixed choices, and its subcommands'. */
  static List<String> of(CommandSpec command) {
    String name = command.qualifiedName();
    List<String> lines = new ArrayList<>(List.of(name));
    for (PositionalParamSpec argument : command.positionalParameters()) {
      lines.add(name + " argument " + argument.index());
      if (argument.index().max() > argument.index().min()) {
        // A command that takes several files still takes one.
        lines.add(name + " argument " + argument.index().min());
      }
    }
    for (OptionSpec option : command.options()) {
      Object[] choices = option.auxiliaryTypes()[0].getEnumConstants();
      for (String flag : option.names()) {
        lines.add(name + " " + flag + (option.arity().max() > 0 ? " VALUE" : ""));
        for (Object choice : Objects.requireNonNullElse(choices, new Object[0])) {
          lines.add(name + " " + flag + " " + choice.toString().toLowerCase(Locale.ROOT));
        }
      }
    }
    command.subcommands().values().forEach(sub -> lines.addAll(of(sub.getCommandSpec())));
    return lines;
  }

  /** The lines that name one of the project's types which the lines do not themselves declare. */
  static List<String> leaks(Collection<String> lines) {
    return lines.stream()
        .filter(
            line ->
                OUR_TYPE
                    .matcher(line)
                    .results()
                    .map(MatchResult::group)
                    .anyMatch(
                        t -> !lines.contains(t + ": class") && !lines.contains(t + ": interface")))
        .toList();
  }

  private static String signature(Member member) {
    int shown = Modifier.PROTECTED | Modifier.STATIC;
    String modifiers = Modifier.toString(member.getModifiers() & shown);
    if (member instanceof Field field) {
      return (modifiers + " " + field.getGenericType().getTypeName() + " " + field.getName())
          .strip();
    }
    Executable call = (Executable) member;
    String head =
        call instanceof Method method
            ? method.getGenericReturnType().getTypeName() + " " + method.getName()
            : "new";
    String parameters = names(call.getGenericParameterTypes());
    String thrown = names(call.getGenericExceptionTypes());
    return "%s %s(%s)%s"
        .formatted(
            modifiers,
            head,
            call.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters,
            thrown.isEmpty() ? "" : " throws " + thrown)
        .strip();
  }

  private static String names(Type[] types) {
    return Arrays.stream(types).map(Type::getTypeName).collect(Collectors.joining(", "));
  }
}
