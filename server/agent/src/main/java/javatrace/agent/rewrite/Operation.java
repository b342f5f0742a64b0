package javatrace.agent.rewrite;

import java.util.Arrays;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** An instruction that only makes a value from values: arithmetic, a comparison, a cast, boxing. */
final class Operation {
  /** In the order of the opcodes that come in one form for each: ILOAD, LLOAD, FLOAD, DLOAD, ALOAD. */
  static final Type[] TYPES = {Type.INT_TYPE, Type.LONG_TYPE, Type.FLOAT_TYPE, Type.DOUBLE_TYPE, Code.OBJECT};

  private static final String[] ARITHMETIC = {"+", "-", "*", "/", "%"};
  private static final String[] BITWISE = {"<<", ">>", ">>>", "&", "|", "^"};

  /** From and to, for I2L to I2S. */
  private static final String CONVERSIONS = "IJIFIDJIJFJDFIFJFDDIDJDFIIIIII";

  /** For LCMP to DCMPG. */
  private static final String COMPARED = "JFFDD";

  /** In the order of the sorts of {@link Type}, from BOOLEAN. */
  private static final List<String> BOXES =
      Arrays.asList(
          "java/lang/Boolean",
          "java/lang/Character",
          "java/lang/Byte",
          "java/lang/Short",
          "java/lang/Integer",
          "java/lang/Float",
          "java/lang/Long",
          "java/lang/Double");

  final Site.Kind kind;
  final String operator;
  final boolean canThrow;
  final Type result;
  final Type[] inputs;

  private Operation(Site.Kind kind, String operator, boolean canThrow, Type result, Type... inputs) {
    this.kind = kind;
    this.operator = operator;
    this.canThrow = canThrow;
    this.result = result;
    this.inputs = inputs;
  }

  /** Null for any other instruction. */
  static Operation of(AbstractInsnNode node) {
    int opcode = node.getOpcode();
    if (opcode >= Opcodes.IADD && opcode <= Opcodes.DREM) {
      Type type = TYPES[(opcode - Opcodes.IADD) % 4];
      boolean canThrow = opcode >= Opcodes.IDIV && (type == Type.INT_TYPE || type == Type.LONG_TYPE);
      return new Operation(Site.Kind.COMPUTE, ARITHMETIC[(opcode - Opcodes.IADD) / 4], canThrow, type, type, type);
    } else if (opcode >= Opcodes.INEG && opcode <= Opcodes.DNEG) {
      return compute("neg", TYPES[opcode - Opcodes.INEG], TYPES[opcode - Opcodes.INEG]);
    } else if (opcode >= Opcodes.ISHL && opcode <= Opcodes.LXOR) {
      Type type = TYPES[(opcode - Opcodes.ISHL) % 2];
      return compute(BITWISE[(opcode - Opcodes.ISHL) / 2], type, type, opcode < Opcodes.IAND ? Type.INT_TYPE : type);
    } else if (opcode >= Opcodes.I2L && opcode <= Opcodes.I2S) {
      int at = (opcode - Opcodes.I2L) * 2;
      return compute("numeric", typeAt(CONVERSIONS, at + 1), typeAt(CONVERSIONS, at));
    } else if (opcode >= Opcodes.LCMP && opcode <= Opcodes.DCMPG) {
      Type type = typeAt(COMPARED, opcode - Opcodes.LCMP);
      return compute("compare", Type.INT_TYPE, type, type);
    } else if (opcode == Opcodes.INSTANCEOF) {
      return compute("instanceof", Type.INT_TYPE, Code.OBJECT);
    } else if (opcode == Opcodes.CHECKCAST) {
      return new Operation(Site.Kind.CONVERT, "cast", true, Code.OBJECT, Code.OBJECT);
    }
    return node instanceof MethodInsnNode ? boxing((MethodInsnNode) node) : null;
  }

  private static Operation boxing(MethodInsnNode call) {
    int sort = BOXES.indexOf(call.owner) + Type.BOOLEAN;
    if (sort < Type.BOOLEAN) {
      return null;
    }
    Type[] parameters = Type.getArgumentTypes(call.desc);
    Type result = Type.getReturnType(call.desc);
    if (call.name.equals("valueOf") && parameters.length == 1 && parameters[0].getSort() == sort) {
      return new Operation(Site.Kind.CONVERT, "box", false, result, parameters);
    }
    boolean unboxes = parameters.length == 0 && result.getSort() == sort && call.name.endsWith("Value");
    return unboxes ? new Operation(Site.Kind.CONVERT, "unbox", true, result, Code.OBJECT) : null;
  }

  private static Operation compute(String operator, Type result, Type... inputs) {
    return new Operation(Site.Kind.COMPUTE, operator, false, result, inputs);
  }

  private static Type typeAt(String descriptors, int index) {
    return Type.getType(descriptors.substring(index, index + 1));
  }
}
