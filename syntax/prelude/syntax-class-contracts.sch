;; Writing `class/c` and `object/c`.

;; The arguments of a method's contract, each numbered as the caller counts it.
(define (%counted-arguments parts first)
  (let loop ([parts (syntax->list parts)] [number first])
    (cond
      [(null? parts) '()]
      [(and (pair? (cdr parts)) (or (keyword? (syntax-e (car parts))) (eq? (syntax-e (cadr parts)) '...)))
       (list* (car parts) (cadr parts) (loop (cddr parts) number))]
      [else (cons #`(%part #,(format "the ~a argument of" (%ordinal number)) #,(car parts)) (loop (cdr parts) (+ number 1)))])))

;; What a contract says of one member. `kind` is the clause's keyword, `method`, `absent` or `absent-field`. The
;; contract is an expression, or false.
(struct %member-promise (kind key contract))

(define (%member-promises whole clause allowed)
  (define (promise kind part)
    (syntax-case part ()
      [(name contract) (%member-promise kind (%member-key (stx-car whole) #'name) #'contract)]
      [name (%member-promise kind (%member-key (stx-car whole) #'name) #f)]))
  (define (absences part)
    (if (eq? (%library-head part) 'field)
        (stx-map (λ (name) (promise 'absent-field name)) (stx-cdr part))
        (list (promise 'absent part))))
  (let ([kind (%library-head clause)])
    (cond
      [(not (memq kind allowed)) (list (promise 'method clause))]
      [(not (stx-list? clause)) (raise-syntax-error #f "bad syntax" whole clause)]
      [(eq? kind 'absent) (append* (stx-map absences (stx-cdr clause)))]
      [else (stx-map (λ (part) (promise kind part)) (stx-cdr clause))])))

(define (%promises-of-kind promises kinds)
  (filter (λ (promise) (memq (%member-promise-kind promise) kinds)) promises))

;; The flat contracts that say which members there are. Only a whole class has those that are not public.
(define (%presence-contracts promise)
  (let ([key (%member-promise-key promise)] [kind (%member-promise-kind promise)])
    (define (has words is-kind? space select [expected #'values])
      #`(%member/c (#,@words #,(%key-name key)) #,is-kind? #,space #,select #,key #,expected))
    (define (method) (has '(with the public method) #'%face? 'method #'%face-methods))
    (define (field) (has '(with the public field) #'%face? 'field #'%face-fields))
    (define (argument) (has '(with the init argument) #'%class? 'init #'%class-accepts))
    (define (state words . states) (list (method) (has words #'%class? 'state #'%class-states #`(λ (state) (case state [#,states #t] [else #f])))))
    (case kind
      [(field inherit-field) (list (field))]
      [(init) (list (argument))]
      [(init-field) (list (argument) (field))]
      [(override) (state '(that has never augmented) #f)]
      [(super) (state '(that can override) #f 'augmentation)]
      [(inner) (state '(that has opened to inner) 'augmentable 'augmentation)]
      [(augment) (state '(that can only augment) 'augmentable)]
      [(augride) (state '(that can override an augmentation of) 'augmentation)]
      [(absent) (list (has '(without the public method) #'%face? 'method #'%face-methods #'not))]
      [(absent-field) (list (has '(without the public field) #'%face? 'field #'%face-fields #'not))]
      [else (list (method))])))

;; A contract on the entries that the promises of these kinds speak of, or false if there are none. `adapt` makes
;; that of one entry out of the contracts on its member.
(define (%entries-contract promises kinds space noun adapt)
  (let* ([relevant (filter %member-promise-contract (%promises-of-kind promises kinds))]
         [entry (λ (same)
                  (let ([key (%member-promise-key (car same))] [contracts (map %member-promise-contract same)])
                    #`[#,key (%part #,(format "the ~a ~a in" (%key-name key) noun)
                                    #,(adapt contracts))]))])
    (and (pair? relevant) #`(%record/c #,space #,@(map entry (group-by %member-promise-key relevant))))))

(define (%all-of contracts) (if (null? (cdr contracts)) (car contracts) (%conjunction contracts)))
(define (%for-field contracts) #`(%field/c #,(%all-of contracts)))

;; `parts` lists fields of the struct type, each with a contract or false.
(define (%fields-contracts type parts)
  (let ([given (filter cadr parts)])
    (if (null? given) '() (list #`(%fields/c #,type #,@given)))))

(define (%face-contracts promises)
  (%fields-contracts
   #'%face
   (list (list #'methods (%entries-contract promises '(method) 'method "method" %all-of))
         (list #'fields (%entries-contract promises '(field init-field) 'field "field" %for-field)))))

;; What only subclasses and `new` meet. Arguments and overriding methods flow into the class, through its procedures.
(define (%internal-contracts promises)
  (let ([arguments (%entries-contract promises '(init init-field) 'init "init argument" (λ (contracts) #`(%arguments/c #,@contracts)))]
        [overrides (%entries-contract promises '(override inner) 'override "method" (λ (contracts) #`(if/c not any/c (%part "" #,(%all-of contracts)))))])
    (map (λ (contract) #`(if/c %class? #,contract any/c))
         (%fields-contracts
          #'%class
          (list (list #'inherits (%entries-contract promises '(inherit augment augride) 'method "method" %all-of))
                (list #'supers (%entries-contract promises '(super) 'method "method" %all-of))
                (list #'inherited-fields (%entries-contract promises '(inherit-field) 'field "field" %for-field))
                (list #'link (and overrides #`(-> (%part "" #,overrides) any)))
                (list #'initialise (and arguments #`(-> any/c (%part "" #,arguments) any/c any))))))))

;; Evaluates each contract once and in order, and gives `write` the promises with variables in their place.
(define (%with-evaluated promises write)
  (let* ([held (map (λ (promise)
                      (let ([contract (%member-promise-contract promise)])
                        (and contract ((make-syntax-introducer) (datum->syntax #f '??? contract)))))
                    promises)]
         [binding (λ (variable promise) (and variable #`[#,variable #,(%member-promise-contract promise)]))])
    #`(let #,(filter-map binding held promises)
        #,(write (map (λ (variable promise) (%member-promise (%member-promise-kind promise) (%member-promise-key promise) variable))
                      held promises)))))

(define (%conjunction contracts)
  #`(and/c #,@(map (λ (contract) #`(%part "" #,contract)) contracts)))

(define (%class-contract whole)
  (let*-values ([(options clauses) (splitf-at (cdr (syntax->list whole)) (λ (part) (keyword? (syntax-e part))))]
                [(allowed) '(field init init-field inherit inherit-field super inner override augment augride absent)]
                [(promises) (append-map (λ (clause) (%member-promises whole clause allowed)) clauses)])
    (define (keys-of kinds) (map %member-promise-key (%promises-of-kind promises kinds)))
    (define (option-contract option)
      (case (syntax-e option)
        [(#:opaque) #`(%only-members/c #,(keys-of '(method)) #,(keys-of '(field init-field)) #,(pair? (cdr options)))]
        [(#:ignore-local-member-names) #'any/c]
        [else (raise-syntax-error #f "unknown option" whole option)]))
    (%with-evaluated promises
                     (λ (promises)
                       #`(%as-written #,(%conjunction (append (list #'class? #'(%fields/c %face))
                                                              (append-map %presence-contracts promises)
                                                              (map option-contract options)
                                                              (%face-contracts promises)
                                                              (%internal-contracts promises))))))))

(define (%object-contract whole clauses)
  (%with-evaluated (append-map (λ (clause) (%member-promises whole clause '(field))) clauses)
                   (λ (promises)
                     #`(instanceof/c #,(%conjunction (append (append-map %presence-contracts promises) (%face-contracts promises)))))))

;; A clause of `object-contract`, whose arrows are those of methods, as one of `object/c`.
(define (%as-object-clause whole clause)
  (syntax-case clause ()
    [(head name contract) (eq? (%library-head clause) 'field) #'(field [name contract])]
    [(name (arrow . parts))
     (let* ([contract (cadr (syntax->list clause))]
            [for-methods (case (%library-head contract)
                           [(->) #'->m]
                           [(->*) #'->*m]
                           [(->d) #'->dm]
                           [(case->) #'case->m]
                           [(->i) #'%->im]
                           [else #'arrow])])
       #`[name #,(datum->syntax contract (cons for-methods #'parts) contract)])]
    [(name contract) clause]
    [_ (raise-syntax-error #f "malformed object-contract clause" whole clause)]))
