;; Sets: the keys of a hash table, immutable, mutable or weak. As in Racket, a list serves as a set too.

;; The printer knows this type by name, and its subtype `%weak-set`.
(struct %mutable-set (table) #:transparent)
(define-inline (set-mutable? value) (and (%mutable-set? value) (not (%weak-set? value))))

(define-inline (%any-set? value) (or (set? value) (%mutable-set? value)))
(define-inline (generic-set? value) (or (%any-set? value) (list? value)))
(define-inline (%table-of members) (if (set? members) (%set-table members) (%mutable-set-table members)))

(define-inline (%expect-set who value)
  (%expect who [value "set?" (generic-set? value)]))

(define-inline (%expect-immutable-set who value)
  (%expect who [value "set?" (or (set? value) (list? value))]))

(define (%with-keys table keys)
  (if (pair? keys) (%with-keys (hash-set table (car keys) #t) (cdr keys)) table))

(define-inline (%listed who members)
  (%expect who [members "list?" (or (list? members) (set? members))])
  (if (set? members) (%members members) members))

(define-inline (%immutable-set-of who table members)
  (%set (%with-keys table (%listed who members))))

(define-inline (%with-keys! who table members)
  (for-each (λ (member) (hash-set! table member #t)) (%listed who members))
  table)

(define-inline (%mutable-set-of who table members)
  (%mutable-set (%with-keys! who table members)))

(define-inline (list->set members) (%immutable-set-of 'list->set (hash) members))
(define-inline (list->seteqv members) (%immutable-set-of 'list->seteqv (hasheqv) members))
(define-inline (list->seteq members) (%immutable-set-of 'list->seteq (hasheq) members))
(define-inline (list->mutable-set members) (%mutable-set-of 'list->mutable-set (make-hash) members))
(define-inline (list->mutable-seteqv members) (%mutable-set-of 'list->mutable-seteqv (make-hasheqv) members))
(define-inline (list->mutable-seteq members) (%mutable-set-of 'list->mutable-seteq (make-hasheq) members))
(define-inline set (case-lambda [() (%set (hash))] [(only) (%set (hash only #t))] [members (list->set members)]))
(define-inline (seteqv . members) (list->seteqv members))
(define-inline (seteq . members) (list->seteq members))
(define-inline (mutable-set . members) (list->mutable-set members))
(define-inline (mutable-seteqv . members) (list->mutable-seteqv members))
(define-inline (mutable-seteq . members) (list->mutable-seteq members))

(define (set-equal? value) (and (%any-set? value) (hash-equal? (%table-of value))))
(define (set-eqv? value) (and (%any-set? value) (hash-eqv? (%table-of value))))
(define (set-eq? value) (and (%any-set? value) (hash-eq? (%table-of value))))

(define (%members members)
  (if (%any-set? members) (hash-keys (%table-of members)) members))

(define-inline (%set-size members)
  (if (%any-set? members) (hash-count (%table-of members)) (length members)))

(define (%is-member? members value)
  (if (%any-set? members) (hash-has-key? (%table-of members) value) (and (member value members) #t)))

(define (%with-member members value)
  (cond
    [(set? members) (%set (hash-set (%set-table members) value #t))]
    [(member value members) members]
    [else (cons value members)]))

(define (%without-member members value)
  (if (set? members) (%set (hash-remove (%set-table members) value)) (remove* (list value) members)))

;; Racket lists the members of a table in the reverse of the order in which it visits them.
(define-inline (%as-listed members visited)
  (if (%any-set? members) (reverse visited) visited))

(define-inline (set->list members) (%expect-set 'set->list members) (%as-listed members (%members members)))
(define-inline (set->stream members) (%expect-set 'set->stream members) (%members members))
(define-inline (set-count members) (%expect-set 'set-count members) (%set-size members))
(define-inline (set-empty? members) (%expect-set 'set-empty? members) (= (%set-size members) 0))
(define-inline (set-member? members value) (%expect-set 'set-member? members) (%is-member? members value))
(define-inline (set-add members value) (%expect-immutable-set 'set-add members) (%with-member members value))
(define-inline (set-remove members value) (%expect-immutable-set 'set-remove members) (%without-member members value))
(define-inline (set-map members f) (%expect-set 'set-map members) (%as-listed members (map f (%members members))))
(define-inline (set-for-each members f) (%expect-set 'set-for-each members) (for-each f (%members members)))

(define-inline (%expect-some-member who value)
  (%expect who [value "(and/c generic-set? (not/c set-empty?))" (and (generic-set? value) (> (%set-size value) 0))]))

(define-inline (%first-member members)
  (if (%any-set? members)
      (let ([step (%entry-after (%table-of members) 0)])
        (%known step (car (car step))))
      (%known (pair? members) (car members))))

(define-inline (set-first members)
  (%expect-some-member 'set-first members)
  (%first-member members))

(define-inline (set-rest members)
  (%expect-some-member 'set-rest members)
  (if (pair? members) (cdr members) (set-remove members (%first-member members))))

(define (%emptied members)
  (cond
    [(set? members) (%set (%empty-immutable-like (%set-table members)))]
    [(%weak-set? members) (%weak-set (%empty-copy (%mutable-set-table members)))]
    [(%mutable-set? members) (%mutable-set (%empty-mutable-like (%mutable-set-table members)))]
    [else '()]))

(define-inline (set-clear members) (%expect-immutable-set 'set-clear members) (%emptied members))
(define-inline (set-copy-clear members) (%expect-set 'set-copy-clear members) (%emptied members))

(define-inline (set-copy members)
  (%expect 'set-copy [members "set?" (%any-set? members)])
  (let ([table (hash-copy (%table-of members))])
    (if (%weak-set? members) (%weak-set table) (%mutable-set table))))

;; Checks that `other` can be combined with a set: both are lists, or both are tables.
(define-inline (%expect-alike who members other)
  (%expect who [other "set?" (if (%any-set? members) (%any-set? other) (list? other))]))

(define (%check-equality who members other)
  (unless (and (eq? (set-equal? members) (set-equal? other)) (eq? (set-eqv? members) (set-eqv? other)))
    (raise-arguments-error who "set arguments have incompatible equivalence predicates"
                           "first set" members "incompatible set" other)))

(define (%union members other)
  (%check-equality 'set-union members other)
  (cond
    [(not (set? members)) (foldl (λ (value members) (%with-member members value)) members other)]
    [(and (set? other) (< (%set-size members) (%set-size other))) (%union other members)]
    [else (%set (%with-keys (%set-table members) (%members other)))]))

(define (%subset-where members keep?)
  (if (set? members)
      (foldl (λ (value kept) (if (keep? value) kept (%without-member kept value))) members (%members members))
      (filter keep? members)))

(define (%intersection members other)
  (%check-equality 'set-intersect members other)
  (if (and (set? other) (< (%set-size other) (%set-size members)))
      (%intersection other members)
      (%subset-where members (λ (value) (%is-member? other value)))))

(define (%difference members other)
  (%check-equality 'set-subtract members other)
  (if (and (set? members) (< (%set-size other) (%set-size members)))
      (foldl (λ (value kept) (%without-member kept value)) members (%members other))
      (%subset-where members (λ (value) (not (%is-member? other value))))))

(define (%symmetric-difference members other)
  (%check-equality 'set-symmetric-difference members other)
  (foldl (λ (value kept) (if (%is-member? kept value) (%without-member kept value) (%with-member kept value)))
         members
         (%members other)))

(define-inline (%combine-sets who combine members others)
  (%expect-immutable-set who members)
  (foldl (λ (other result) (%expect-alike who members other) (combine result other)) members others))

(define-inline (set-union members . others) (%combine-sets 'set-union %union members others))

(define-inline (set-intersect members . others)
  (%as-narrowed (%combine-sets 'set-intersect %intersection members others)))

(define-inline (set-subtract members . others)
  (%as-narrowed (%combine-sets 'set-subtract %difference members others)))

;; Racket gives what is left of a list without repeats, and backwards.
(define-inline (%as-narrowed members)
  (if (set? members) members (reverse (remove-duplicates members))))

(define-inline (set-symmetric-difference members . others)
  (%combine-sets 'set-symmetric-difference %symmetric-difference members others))

(define (%is-subset? who members other)
  (%check-equality who members other)
  (for/and ([value members]) (%is-member? other value)))

(define-inline (%checked-subset? who members other)
  (%expect-set who members)
  (%expect-alike who members other)
  (%is-subset? who members other))

(define-inline (subset? members other) (%checked-subset? 'subset? members other))

(define-inline (set=? members other)
  (and (%checked-subset? 'set=? members other) (%is-subset? 'set=? other members)))

(define-inline (proper-subset? members other)
  (and (%checked-subset? 'proper-subset? members other) (not (%is-subset? 'proper-subset? other members))))

(define-inline (%mutable-table who members)
  (%expect who [members "set-mutable?" (%mutable-set? members)])
  (%mutable-set-table members))

(define-inline (set-add! members value) (hash-set! (%mutable-table 'set-add! members) value #t))
(define-inline (set-remove! members value) (hash-remove! (%mutable-table 'set-remove! members) value))
(define-inline (set-clear! members) (hash-clear! (%mutable-table 'set-clear! members)))

;; Runs `change`, which may name `other` and `value`, for each of `candidates` of each other set.
(define-syntax-rule (%change-set! who members (other others) (value candidates) change)
  (begin
    (%mutable-table who members)
    (for-each (λ (other)
                (%expect-alike who members other)
                (%check-equality who members other)
                (for-each (λ (value) change) (%members candidates)))
              others)))

(define-inline (set-union! members . others)
  (%change-set! 'set-union! members (other others) (value other) (set-add! members value)))

(define-inline (set-subtract! members . others)
  (%change-set! 'set-subtract! members (other others) (value other) (set-remove! members value)))

(define-inline (set-intersect! members . others)
  (%change-set! 'set-intersect! members (other others) (value members)
                (unless (%is-member? other value) (set-remove! members value))))

(define-inline (set-symmetric-difference! members . others)
  (%change-set! 'set-symmetric-difference! members (other others) (value other)
                (if (%is-member? members value) (set-remove! members value) (set-add! members value))))

(define-alias in-immutable-set in-set)
(define-alias in-mutable-set in-set)
