//! What the vector types of every processor have in common.

/// Implements [`Lanes`](super::Lanes) for a new type around `$vector`, from one expression of
/// intrinsics for each operation.
///
/// The type must stay private to a module that uses it only where the processor has those
/// intrinsics. That is all that they need to be safe: none of them takes a pointer.
macro_rules! native_lanes {
    (
        $name:ident($vector:ty) = [$lane:ty; $count:literal];
        splat($value:ident) = $splat:expr;
        load($values:ident) = $load:expr;
        select($mask:ident, $yes:ident, $no:ident) = $select:expr;
        { $($binary:ident = $intrinsic:ident,)* }
        $(fn $reduce:ident($lanes:ident) -> $result:ty = $reduction:expr;)*
    ) => {
        #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
        #[repr(transparent)]
        struct $name($vector);

        #[allow(unused_unsafe, reason = "a load may be a plain cast")]
        impl Lanes for $name {
            const COUNT: usize = $count;
            const MAX: Length = <$lane>::MAX as Length;

            #[inline(always)]
            fn splat(value: Length) -> Self {
                let $value = value as $lane;
                Self(unsafe { $splat })
            }

            #[inline(always)]
            fn load(values: &[i16]) -> Self {
                let $values: [i16; $count] = *values.first_chunk().expect("a whole vector");
                Self(unsafe { $load })
            }

            #[inline(always)]
            fn get(&self, lane: usize) -> Length {
                bytemuck::cast_ref::<Self, [$lane; $count]>(self)[lane] as Length
            }

            #[inline(always)]
            fn set(&mut self, lane: usize, value: Length) {
                bytemuck::cast_mut::<Self, [$lane; $count]>(self)[lane] = value as $lane;
            }

            #[inline(always)]
            fn select(self, Self($yes): Self, Self($no): Self) -> Self {
                let $mask = self.0;
                Self(unsafe { $select })
            }

            $(
                #[inline(always)]
                fn $binary(self, other: Self) -> Self {
                    Self(bytemuck::cast(unsafe { $intrinsic(self.0, other.0) }))
                }
            )*

            $(
                #[inline(always)]
                fn $reduce(self) -> $result {
                    let $lanes = self.0;
                    unsafe { $reduction }
                }
            )*
        }
    };
}

pub(super) use native_lanes;
