import com.sun.jdi.*;
import com.sun.jdi.connect.*;
import com.sun.jdi.event.*;
import com.sun.jdi.request.*;
import java.util.Map;

/** Steps through Loop a line at a time with JDI, reading its locals at each, as a debugger-based tracer does. */
public class Stepper {
    public static void main(String[] args) throws Exception {
        LaunchingConnector connector = Bootstrap.virtualMachineManager().defaultConnector();
        Map<String, Connector.Argument> arguments = connector.defaultArguments();
        arguments.get("options").setValue("-cp classes");
        arguments.get("main").setValue("Loop " + args[0]);
        VirtualMachine vm = connector.launch(arguments);
        ClassPrepareRequest loading = vm.eventRequestManager().createClassPrepareRequest();
        loading.addClassFilter("Loop");
        loading.enable();
        for (boolean running = true; running; ) {
            EventSet events = vm.eventQueue().remove();
            for (Event event : events) {
                if (event instanceof ClassPrepareEvent) {
                    ThreadReference thread = ((ClassPrepareEvent) event).thread();
                    StepRequest step = vm.eventRequestManager().createStepRequest(thread, StepRequest.STEP_LINE, StepRequest.STEP_INTO);
                    step.addClassFilter("Loop");
                    step.enable();
                } else if (event instanceof StepEvent) {
                    StackFrame frame = ((StepEvent) event).thread().frame(0);
                    frame.getValues(frame.visibleVariables());
                }
                running &= !(event instanceof VMDeathEvent);
            }
            events.resume();
        }
        vm.process().getErrorStream().transferTo(System.err);
    }
}
