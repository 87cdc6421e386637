(* Tactics that refute a statement at given values. They use no hint and no axiom, so an admitted
   lemma cannot help them, and they name the library's constants in full. *)

(* These three are redefined for later attempts. *)
Ltac equicert_evaluate := try (vm_compute in * ).
Ltac equicert_arithmetic := fail.
Ltac equicert_permute := fail.

(* Says what the statement asks for next. *)
Ltac equicert_next statement :=
  hnf in statement;
  lazymatch type of statement with
  | forall name : ?T, _ =>
    lazymatch type of T with
    | Prop => idtac "premise"
    | _ =>
      let kind := lazymatch T with
        | Prop => fresh "value" | Set => fresh "type" | Type => fresh "type" | _ => fresh "value"
        end in
      first [ idtac kind name | idtac kind "_" ]
    end
  | _ => idtac "conclusion"
  end.

Ltac equicert_any :=
  first [ solve [ repeat decide equality ] | solve [ repeat first [ intro | constructor ] ]
        | intros; exact Logic.True | intros; exact Datatypes.nat ].

(* Passes a value to the statement, and prints it. *)
Ltac equicert_give statement produce :=
  lazymatch type of statement with
  | forall _ : ?T, _ =>
    let value := constr:(ltac:(produce Datatypes.tt) : T) in
    let value := eval cbv beta in value in
    specialize (statement value); idtac value
  end.

Ltac equicert_compare := repeat apply Peano.le_n_S; apply Peano.le_0_n.

(* Inverting what is evidently true only multiplies the cases. *)
Ltac equicert_forget :=
  repeat match goal with
  | H : Peano.le ?a ?b |- _ => clear H; assert (H : Peano.le a b) by equicert_compare; clear H
  | H : @Logic.eq _ ?same ?same |- _ => clear H
  end.

Ltac equicert_close :=
  solve [ exact Logic.I | reflexivity | assumption | discriminate | contradiction | equicert_compare
        | match goal with
          | H : Peano.le _ _ |- _ => repeat apply Peano.le_S_n in H; inversion H; fail
          end
        | equicert_arithmetic ].

(* Backtracks over some values of a type. *)
Ltac equicert_guess T use :=
  multimatch goal with
  | x : T |- _ => use x
  | _ => let x := open_constr:(_ : T) in use x
  | _ => let x := constr:(ltac:(constructor; equicert_any) : T) in use x
  | _ => let x := constr:(ltac:(constructor 2; equicert_any) : T) in use x
  | _ => let x := constr:(2%nat : T) in use x
  end.

(* Proves a goal about values. Only the steps that may go on for ever use up `fuel`. *)
Ltac equicert_decide fuel :=
  equicert_evaluate; hnf; intros; equicert_evaluate; equicert_forget;
  first [ equicert_close |
    lazymatch goal with
    | H : Logic.and _ _ |- _ => destruct H; equicert_decide fuel
    | H : Logic.iff _ _ |- _ => destruct H; equicert_decide fuel
    | H : Logic.or _ _ |- _ => destruct H; equicert_decide fuel
    | H : Logic.ex _ |- _ => destruct H; equicert_decide fuel
    | |- Logic.and _ _ => split; equicert_decide fuel
    | _ =>
      first [ progress subst; equicert_decide fuel
            | equicert_permute; equicert_decide fuel
            | lazymatch goal with
              | |- Logic.or _ _ => (left + right); equicert_decide fuel
              end
            | lazymatch fuel with Datatypes.S ?less => equicert_search less end ]
    end ]
with equicert_search fuel :=
  match goal with
  | |- @Logic.ex ?T _ => equicert_guess T ltac:(fun x => exists x); equicert_decide fuel
  | |- _ => econstructor; equicert_decide fuel
  | H : forall _ : ?T, _ |- _ =>
    lazymatch type of T with
    | Prop =>
      let P := fresh in
      assert (P : T) by (clear H; equicert_decide fuel);
      specialize (H P); clear P
    | _ => equicert_guess T ltac:(fun x => specialize (H x))
    end; equicert_decide fuel
  | H : ?T |- _ =>
    lazymatch type of T with
    | Prop => first [ progress hnf in H | inversion H; clear H ]
    | _ =>
      (* The index of a `reflect` is lost on `destruct`. *)
      lazymatch T with
      | _ Datatypes.true => inversion H; clear H
      | _ Datatypes.false => inversion H; clear H
      | _ => destruct H
      end
    end; equicert_decide fuel
  end.

Ltac equicert_settle :=
  first [ equicert_decide 1%nat | equicert_decide 3%nat | equicert_decide 6%nat
        | equicert_decide 20%nat ].

(* Proves the next premise of the statement. *)
Ltac equicert_discharge statement :=
  lazymatch type of statement with
  | forall _ : ?T, _ =>
    let proof := constr:(ltac:(clear statement; unshelve equicert_settle; equicert_any) : T) in
    specialize (statement proof)
  end.
