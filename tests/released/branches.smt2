(declare-fun f (Bool) Int)
(assert (forall ((b Bool)) (ite b (= (f b) 1) (= (f b) 0))))
(prove (forall ((b Bool)) (=> (< 0 (f b)) (<= 1 (f b)))))
