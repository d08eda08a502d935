// Tells japicmp what it does not know of sealed types. No user can implement one, so a new abstract
// method breaks nobody; but sealing a type that was open breaks everyone who did.
import static japicmp.model.JApiCompatibilityChangeType.METHOD_ABSTRACT_ADDED_IN_IMPLEMENTED_INTERFACE
import static japicmp.model.JApiCompatibilityChangeType.METHOD_ADDED_TO_INTERFACE

def isSealed = { it.classFile2.getAttribute('PermittedSubclasses') != null }
def additions = [METHOD_ADDED_TO_INTERFACE, METHOD_ABSTRACT_ADDED_IN_IMPLEMENTED_INTERFACE]

for (type in jApiClasses.findAll { it.oldClass.present && it.newClass.present }) {
  def was = type.oldClass.get()
  if (isSealed(was)) {
    for (part in [type] + type.methods) {
      part.compatibilityChanges.removeAll { it.type in additions }
    }
  } else if (was.interface && isSealed(type.newClass.get())) {
    throw new IllegalStateException("${type.fullyQualifiedName} is now sealed")
  }
}
return jApiClasses
