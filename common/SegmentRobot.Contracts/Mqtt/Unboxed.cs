using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace SegmentRobot.Contracts.Mqtt;

/// <summary>Gets and sets one field. The library's accessor would make an object of every number.</summary>
internal abstract class Unboxed<T>
{
    /// <summary>Null unless the field holds one value of this very type.</summary>
    public static Unboxed<T>? Of(FieldDescriptor field) =>
        field.ContainingType.ClrType.GetProperty(field.PropertyName) is { } property
        && property.PropertyType == typeof(T)
            ? (Unboxed<T>)Activator.CreateInstance(
                typeof(In<>).MakeGenericType(typeof(T), property.DeclaringType!), property)!
            : null;

    public abstract T Get(IMessage message);

    public abstract void Set(IMessage message, T value);

    private sealed class In<TMessage>(System.Reflection.PropertyInfo property) : Unboxed<T>
    {
        private readonly Func<TMessage, T> _get = property.GetMethod!.CreateDelegate<Func<TMessage, T>>();
        private readonly Action<TMessage, T> _set = property.SetMethod!.CreateDelegate<Action<TMessage, T>>();

        public override T Get(IMessage message) => _get((TMessage)message);

        public override void Set(IMessage message, T value) => _set((TMessage)message, value);
    }
}
