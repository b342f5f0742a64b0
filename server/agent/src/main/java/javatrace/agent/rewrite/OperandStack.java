package javatrace.agent.rewrite;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.LabelNode;

/**
 * The operand stack during one pass over a method, a long or double taking two entries. One pass is enough, because a
 * Java compiler leaves nothing new on the stack when it jumps backward.
 */
final class OperandStack {
  private List<Operand> entries = new ArrayList<>();
  private final Map<LabelNode, List<Operand>> awaited = new HashMap<>();

  /** False after a jump, return or throw, until a label that was jumped to. */
  private boolean live = true;

  void push(Operand operand, int size) {
    for (int i = 0; i < size; i++) {
      entries.add(operand);
    }
  }

  /** Takes values of these types, the last from the top. */
  Operand[] pop(Type... types) {
    Operand[] operands = new Operand[types.length];
    for (int i = types.length - 1; i >= 0; i--) {
      operands[i] = drop(types[i].getSize());
    }
    return operands;
  }

  /** The entry that has {@code depth} entries above it, or null. */
  Operand peek(int depth) {
    return depth < entries.size() ? entries.get(entries.size() - 1 - depth) : null;
  }

  void replace(Operand old, Operand now) {
    Collections.replaceAll(entries, old, now);
  }

  /** Applies one of the opcodes from POP to SWAP. */
  void shuffle(int opcode) {
    int size = entries.size();
    if (opcode <= Opcodes.POP2) {
      drop(opcode - Opcodes.POP + 1);
    } else if (opcode == Opcodes.SWAP) {
      Collections.swap(entries, size - 1, size - 2);
    } else {
      int copied = opcode >= Opcodes.DUP2 ? 2 : 1;
      int passed = (opcode - Opcodes.DUP) % 3;
      entries.addAll(size - copied - passed, new ArrayList<>(entries.subList(size - copied, size)));
    }
  }

  void jumpTo(LabelNode label) {
    awaited.put(label, merge(awaited.get(label), entries));
  }

  void endBlock() {
    live = false;
    entries = new ArrayList<>();
  }

  void arriveAt(LabelNode label) {
    List<Operand> jumped = awaited.remove(label);
    if (jumped != null) {
      entries = live ? merge(jumped, entries) : jumped;
      live = true;
    }
  }

  /** A block that no earlier jump reaches has the stack that its frame declares. */
  void arriveAt(FrameNode frame) {
    if (!live) {
      for (Object type : frame.stack) {
        push(Operand.UNKNOWN, Frames.sizeOf(type));
      }
    }
    live = true;
  }

  void enterHandler() {
    entries = new ArrayList<>();
    live = true;
  }

  void resume() {
    live = true;
  }

  private Operand drop(int size) {
    Operand operand = null;
    for (int i = 0; i < size; i++) {
      operand = entries.remove(entries.size() - 1);
    }
    return operand;
  }

  private static List<Operand> merge(List<Operand> known, List<Operand> arriving) {
    List<Operand> merged = new ArrayList<>(arriving);
    for (int i = 0; known != null && i < merged.size(); i++) {
      merged.set(i, known.get(i).merge(merged.get(i)));
    }
    return merged;
  }
}
